// Built-in descriptions of the objects of three.js, PixiJS and Phaser. The objects are recognised by their properties,
// so none of those libraries has to be installed.
import { type ClassDescription, type DescribedField, describedBy, fieldAt } from './class-description.js';

interface Point {
  x: number;
  y: number;
}

interface Vector extends Point {
  z: number;
}

interface Object3D {
  readonly position: Vector;
  readonly rotation: Vector & { order: string };
  readonly quaternion: Vector & { w: number };
  readonly scale: Vector;
  readonly visible: boolean;
  readonly matrixAutoUpdate: boolean;
  updateMatrix(): void;
}

interface Sprite extends Point {
  readonly rotation: number;
  readonly angle: number;
  readonly visible: boolean;
  readonly alpha: number;
}

const words = (text: string) => text.split(' ');
const fieldsAt = (own: string, derived: string) => [
  ...words(own).map((path) => fieldAt(path)),
  ...words(derived).map((path) => fieldAt(path, true)),
];

/**
 * Makes a setter also update the matrix of an object with `matrixAutoUpdate` off, which would otherwise not move on
 * screen.
 */
const withMatrix = (field: DescribedField): DescribedField => ({
  ...field,
  set: (object, value) => {
    field.set(object, value);
    if (field.path !== 'visible' && !(object as Object3D).matrixAutoUpdate) (object as Object3D).updateMatrix();
  },
});

const THREE_FIELDS = fieldsAt(
  'position.x position.y position.z rotation.x rotation.y rotation.z scale.x scale.y scale.z visible',
  'rotation.order quaternion.x quaternion.y quaternion.z quaternion.w',
).map(withMatrix);

const THREE_OBJECT = describedBy(THREE_FIELDS, {
  isWhole: false,
  read: (object, values) => {
    const { position, rotation, quaternion, scale, visible } = object as Object3D;
    values[0] = position.x;
    values[1] = position.y;
    values[2] = position.z;
    values[3] = rotation.x;
    values[4] = rotation.y;
    values[5] = rotation.z;
    values[6] = scale.x;
    values[7] = scale.y;
    values[8] = scale.z;
    values[9] = visible;
    values[10] = rotation.order;
    values[11] = quaternion.x;
    values[12] = quaternion.y;
    values[13] = quaternion.z;
    values[14] = quaternion.w;
  },
  write: (object, values) => {
    for (const [i, field] of THREE_FIELDS.entries())
      if (!Object.is(field.get(object), values[i])) field.set(object, values[i]);
    // Setting the quaternion recomputes the Euler angles, and may give different ones for the same rotation.
    Object.assign((object as Object3D).rotation, { _x: values[3], _y: values[4], _z: values[5] });
  },
});

const PIXI_CONTAINER = describedBy(
  fieldsAt('position.x position.y rotation scale.x scale.y visible alpha', 'x y angle'),
  {
    isWhole: false,
    read: (object, values) => {
      const sprite = object as Sprite & { readonly scale: Point };
      values[0] = values[7] = sprite.x;
      values[1] = values[8] = sprite.y;
      values[2] = sprite.rotation;
      values[3] = sprite.scale.x;
      values[4] = sprite.scale.y;
      values[5] = sprite.visible;
      values[6] = sprite.alpha;
      values[9] = sprite.angle;
    },
  },
);

const PIXI_POINT = describedBy([fieldAt('x'), fieldAt('y')]);

const PHASER_FIELDS = describedBy(fieldsAt('x y rotation scaleX scaleY visible alpha', 'angle scale'));

const PHASER_OBJECT = describedBy(PHASER_FIELDS.fields, {
  isWhole: false,
  read: (object, values) => {
    const sprite = object as Sprite & Readonly<Record<'scaleX' | 'scaleY' | 'scale', number>>;
    values[0] = sprite.x;
    values[1] = sprite.y;
    values[2] = sprite.rotation;
    values[3] = sprite.scaleX;
    values[4] = sprite.scaleY;
    values[5] = sprite.visible;
    values[6] = sprite.alpha;
    values[7] = sprite.angle;
    values[8] = sprite.scale;
  },
  write: (object, values) => {
    PHASER_FIELDS.write(object, values);
    // Phaser's setter wraps the angle, which rounds even one that is in range. So the exact value is written directly.
    if (Object.hasOwn(object, '_rotation')) Object.assign(object, { _rotation: values[2] });
  },
});

/**
 * The properties, own or inherited, by which each class is recognised. Testing for them runs none of the game's
 * getters.
 */
const SHAPES: readonly (readonly [readonly string[], ClassDescription])[] = [
  [words('isObject3D position rotation quaternion scale updateMatrix'), THREE_OBJECT],
  [words('toGlobal toLocal position pivot scale alpha visible'), PIXI_CONTAINER],
  [words('_x _y x y copyFrom copyTo'), PIXI_POINT],
  [words('renderFlags setActive setPosition x y'), PHASER_OBJECT],
];

export function sceneClassOf(object: object): ClassDescription | undefined {
  return SHAPES.find(([names]) => names.every((name) => name in object))?.[1];
}
