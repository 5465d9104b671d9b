import { World } from 'miniplex';
import { scene } from './scene.js';

export const world = new World();

const drawn = world.with('mesh');
drawn.onEntityAdded.subscribe(({ mesh }) => scene.add(mesh));
drawn.onEntityRemoved.subscribe(({ mesh }) => mesh.removeFromParent());
