import Phaser from 'phaser';
import { HEIGHT, WIDTH } from './components.js';

const points = (...pairs) => pairs.map(([x, y]) => ({ x, y }));

/** Draws the textures, so that the game needs no image files. */
export class BootScene extends Phaser.Scene {
  create() {
    const pen = this.make.graphics();
    const save = (key, width, height) => pen.generateTexture(key, width, height).clear();

    pen.fillStyle(0x2bff88).fillPoints(points([36, 15], [0, 0], [8, 15], [0, 30]), true);
    pen.fillStyle(0x0a1024).fillCircle(19, 15, 3);
    save('ship', 36, 30);

    const outline = Array.from({ length: 11 }, (_, i) => {
      const angle = (i / 11) * Math.PI * 2;
      const radius = 32 + Math.random() * 10;
      return { x: 44 + Math.cos(angle) * radius, y: 44 + Math.sin(angle) * radius };
    });
    pen.fillStyle(0x4a5578).fillPoints(outline, true);
    pen.lineStyle(3, 0x9aa8d6).strokePoints(outline, true);
    pen.fillStyle(0x363f5c).fillCircle(34, 34, 9).fillCircle(58, 50, 6).fillCircle(40, 60, 4);
    save('rock', 88, 88);

    pen.fillStyle(0xff7043).fillTriangle(0, 3, 10, 0, 10, 6);
    pen.fillStyle(0xfff3b0).fillRoundedRect(8, 0, 12, 6, 3);
    save('missile', 20, 6);

    pen.fillStyle(0xffb86b).fillRect(0, 0, 5, 3);
    save('dust', 5, 3);

    for (let i = 0; i < 160; i++) {
      pen.fillStyle(0xcdd8ff, Math.random() * 0.8);
      pen.fillCircle(Math.random() * WIDTH, Math.random() * HEIGHT, 0.5 + Math.random());
    }
    save('stars', WIDTH, HEIGHT);

    this.scene.start('play');
  }
}
