// A "part" is a number inside a field's object, such as `position.x`. Viewers can ask for parts to be listed among a
// component's fields. These functions choose which fields and parts to show.

import type { ComponentInfo, FieldInfo } from '../protocol/views.js';

/** three.js keeps the numbers of these two classes under private names, and marks them with these flags. */
const ROTATION_MARKS = ['isEuler', 'isQuaternion'];

const PRIVATE_NAME = /^_([xyzw]|order)$/;

/** Whether these are the keys of a three.js Euler or quaternion. */
export const isRotation = (keys: readonly unknown[]): boolean => ROTATION_MARKS.some((mark) => keys.includes(mark));

/** The name by which games know a rotation's key: `x` for `_x`. Undefined for a key that is internal to three.js. */
export const publicName = (key: string): string | undefined =>
  ROTATION_MARKS.includes(key) || key === '_onChangeCallback' ? undefined : key.replace(PRIVATE_NAME, '$1');

/** The keys that lead from a component to one of its fields or parts. */
export function keysOfField({ name, partOf }: FieldInfo): string[] {
  if (partOf === undefined) return [name];
  return name.startsWith(`${partOf}.`) ? [partOf, ...name.slice(partOf.length + 1).split('.')] : name.split('.');
}

/** A part's name within the field that holds it: `x` for `position.x`. */
export const nameInside = ({ name, partOf }: FieldInfo): string =>
  name.startsWith(`${partOf}.`) ? name.slice(`${partOf}.`.length) : name;

/** A component's fields without their parts, which is what it takes to add one. */
export const wholeFields = ({ fields }: ComponentInfo): FieldInfo[] =>
  fields.filter(({ partOf }) => partOf === undefined);

/** The fields that people are shown, each followed by its parts. A rotation shows only its parts: `x`, and not `_x`. */
export function shownFields(info: ComponentInfo): FieldInfo[] {
  const whole = wholeFields(info);
  const hidesOwn = whole.length < info.fields.length && isRotation(whole.map(({ name }) => name));
  return whole.flatMap((field) => [
    ...(hidesOwn && publicName(field.name) !== field.name ? [] : [field]),
    ...info.fields.filter(({ partOf }) => partOf === field.name),
  ]);
}

/** An object with more parts than this shows only its position by default. */
const FEW_PARTS = 4;

/**
 * The fields that a table shows by default. A vector is replaced by its numbers, and a scene object by its position.
 */
export function usualFields(info: ComponentInfo): FieldInfo[] {
  const shown = shownFields(info);
  const usualParts = (whole: string) => {
    const parts = shown.filter(({ partOf }) => partOf === whole);
    const place = parts.filter((part) => /^(position\.)?[xyz]$/.test(nameInside(part)));
    return place.length > 0 && parts.length <= FEW_PARTS ? parts : place;
  };
  return shown.filter((field) =>
    field.partOf === undefined ? usualParts(field.name).length === 0 : usualParts(field.partOf).includes(field),
  );
}
