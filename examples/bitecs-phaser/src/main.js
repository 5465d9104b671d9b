import Phaser from 'phaser';
import { BootScene } from './boot-scene.js';
import { HEIGHT, WIDTH } from './components.js';
import { GameOverScene } from './game-over-scene.js';
import { PlayScene } from './play-scene.js';

export const game = new Phaser.Game({
  type: Phaser.WEBGL,
  parent: 'game',
  backgroundColor: '#0a1024',
  scale: { width: WIDTH, height: HEIGHT, mode: Phaser.Scale.FIT, autoCenter: Phaser.Scale.CENTER_BOTH },
  scene: [BootScene, PlayScene, GameOverScene],
});
