import { expect, test } from 'vitest';
import { likelyAxes } from './axes.js';

test.each([
  ['Velocity.x Velocity.y Position.x Position.y', 'Position.x Position.y'],
  ['velocity.x velocity.y mesh.scale.x mesh.position.x mesh.position.y', 'mesh.position.x mesh.position.y'],
  ['Transform.rotation.x Transform.rotation.y Transform.at.x Transform.at.y', 'Transform.at.x Transform.at.y'],
  ['Velocity.x Velocity.y sprite.x sprite.alpha sprite.y', 'sprite.x sprite.y'],
  ['Health.hp Fuel.left', 'Health.hp Fuel.left'],
  ['Health.hp', 'Health.hp Health.hp'],
])('among %s, the map starts with %s', (fields, axes) => {
  const columns = fields.split(' ').map((label) => ({ label }));
  expect(likelyAxes(columns).map(({ label }) => label)).toEqual(axes.split(' '));
});
