import { createWorld } from 'bitecs';
import Phaser from 'phaser';
import { HEIGHT, Position, Ship } from './components.js';
import { addShip } from './entities.js';
import { resetScore, score } from './score.js';
import {
  createCollideSystem,
  createFireSystem,
  createHomingSystem,
  createMoveSystem,
  createSpriteSystem,
  createSteerSystem,
  createTimerSystem,
  createWaveSystem,
} from './systems.js';

const FONT = { fontFamily: 'system-ui, sans-serif', fontSize: 18, color: '#cdd8ff' };

export class PlayScene extends Phaser.Scene {
  world;
  steerSystem;
  fireSystem;
  waveSystem;
  homingSystem;
  moveSystem;
  collideSystem;
  timerSystem;
  spriteSystem;

  constructor() {
    super('play');
  }

  create() {
    this.add.image(0, 0, 'stars').setOrigin(0);
    this.add.text(16, HEIGHT - 28, '← → to turn · ↑ to thrust · Space to fire', { ...FONT, fontSize: 13 });
    this.hud = this.add.text(16, 12, '', FONT).setDepth(2);
    this.shield = this.add.circle(0, 0, 28).setStrokeStyle(2, 0x6cb8ff);
    const cursors = this.input.keyboard.createCursorKeys();

    resetScore();
    this.world = createWorld({ dt: 0 });
    this.ship = addShip(this.world);

    this.steerSystem = createSteerSystem(cursors);
    this.fireSystem = createFireSystem(cursors);
    this.waveSystem = createWaveSystem();
    this.homingSystem = createHomingSystem();
    this.moveSystem = createMoveSystem();
    this.collideSystem = createCollideSystem();
    this.timerSystem = createTimerSystem();
    this.spriteSystem = createSpriteSystem(this);
  }

  update(_time, delta) {
    this.world.dt = Math.min(delta / 1000, 0.05);

    this.steerSystem(this.world);
    this.fireSystem(this.world);
    this.waveSystem(this.world);
    this.homingSystem(this.world);
    this.moveSystem(this.world);
    this.collideSystem(this.world);
    this.timerSystem(this.world);
    this.spriteSystem(this.world);

    this.shield.setPosition(Position.x[this.ship], Position.y[this.ship]).setAlpha(Ship.shield[this.ship]);
    this.hud.setText(`Score ${score}    Lives ${Ship.lives[this.ship]}`);
    if (Ship.lives[this.ship] <= 0) this.scene.start('game-over');
  }
}
