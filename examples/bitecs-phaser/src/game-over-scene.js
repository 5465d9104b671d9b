import Phaser from 'phaser';
import { HEIGHT, WIDTH } from './components.js';
import { score } from './score.js';

export class GameOverScene extends Phaser.Scene {
  constructor() {
    super('game-over');
  }

  create() {
    const line = (y, text, fontSize, color) =>
      this.add.text(WIDTH / 2, y, text, { fontFamily: 'system-ui, sans-serif', fontSize, color }).setOrigin(0.5);
    this.add.image(0, 0, 'stars').setOrigin(0);
    line(HEIGHT / 2 - 30, 'Game over', 56, '#ff7043');
    line(HEIGHT / 2 + 30, `You scored ${score}. Press Enter to play again.`, 18, '#cdd8ff');
    this.input.keyboard.once('keydown-ENTER', () => this.scene.start('play'));
  }
}
