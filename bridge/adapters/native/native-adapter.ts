import type { Type } from '../../../ecs/components/type.js';
import { loadWorld } from '../../../ecs/files/load-world.js';
import { saveWorld } from '../../../ecs/files/save-world.js';
import { on } from '../../../ecs/reactions/event.js';
import type { StructuralChange } from '../../../ecs/reactions/monitors.js';
import type { Core } from '../../../ecs/world/core.js';
import type { World } from '../../../ecs/world/world.js';
import type { ChangeListener, WorldAdapter } from '../interface/adapter.js';
import { NativeEditor } from './native-editor.js';
import { NativeReader } from './native-reader.js';
import { NativeRecorder } from './native-recorder.js';
import { NativeSchedule } from './native-schedule.js';
import { coreOf, systemAdopter } from './replace-systems.js';

export type { World };

export const isNativeWorld = (world: unknown): world is World => coreOf(world) !== undefined;

/** Reports structural changes through monitors, and writes through an observer. */
function watch(core: Core, reader: NativeReader, listener: ChangeListener): () => void {
  const { graph, monitors, observers } = core;
  const tell = (kind: 'add' | 'remove', entity: number, types: readonly Type[]) => {
    for (const type of types) if (!type.isRelation && !type.variant) listener(kind, entity, [type.name]);
  };
  const moved = (entity: number, { move, pairs }: StructuralChange) => {
    if (move.from === graph.nowhere) return listener('spawn', entity, reader.readerOf(move.to).components);
    if (move.to === graph.nowhere) return listener('despawn', entity, reader.readerOf(move.from).components);
    tell('remove', entity, move.removed);
    for (const { type, target } of pairs?.removed ?? []) listener('remove', entity, [type.name], target);
    tell('add', entity, move.added);
    for (const { type, target } of pairs?.added ?? []) listener('add', entity, [type.name], target);
    for (const { variant } of move.added)
      if (variant && move.from.has(variant.family)) listener('set', entity, [variant.family.name]);
  };
  const stops = [
    monitors.moves.add(moved),
    monitors.opened.add((table) => listener('archetypeAdded', undefined, reader.readerOf(table).components)),
    monitors.closed.add((table) => listener('archetypeRemoved', undefined, reader.readerOf(table).components)),
    observers.add(on.set(), (entity, { component }) =>
      listener('set', entity, [component.type.name], component.target || undefined),
    ),
  ];
  return () => {
    for (const stop of stops) stop();
  };
}

function transitionsOf({ graph }: Core): ReturnType<Required<WorldAdapter>['transitions']> {
  const all = graph.open.flatMap(({ id, spawned, despawned, moves }) => [
    { from: null, to: id, count: spawned },
    { from: id, to: null, count: despawned },
    ...[...moves.values()]
      .filter(({ to }) => to.open)
      .map(({ to, entitiesMoved }) => ({ from: id, to: to.id, count: entitiesMoved })),
  ]);
  return all.filter(({ count }) => count > 0);
}

/** Adds the functions as the world's systems, in place of those handed over before. */
function adopter(world: World, { schedule }: Core): NonNullable<WorldAdapter['adopt']> {
  const adopt = systemAdopter(schedule);
  return (adoption) => {
    adopt(adoption);
    return (dt) => world.tick(dt as number);
  };
}

/** The adapter for a world of the runtime in `ecs/`. */
export function fromNative(world: World): WorldAdapter {
  const core = coreOf(world) as Core;
  const reader = new NativeReader(core);
  return {
    engine: 'tickscope',
    reader,
    adopt: adopter(world, core),
    wrapper:
      "a world of Tickscope's own runtime has a scheduler. Add systems with world.system('move', move), and call world.tick(dt) for each frame.",
    editor: new NativeEditor(world, core, reader),
    schedule: new NativeSchedule(core),
    recorder: new NativeRecorder(core),
    files: { save: () => saveWorld(world), load: (file) => loadWorld(world, file) },
    storage: {
      contents: () => ({
        objects: [world, ...core.resources.all().map(({ value }) => value)],
        components: reader.components().map(({ name }) => name),
        resources: core.resources.all().map(({ resource }) => resource.name),
      }),
    },
    transitions: () => transitionsOf(core),
    watchEvents: (listener) => core.observers.emitted.add((entity, { name }) => listener(name, entity || undefined)),
    watch: (listener) => watch(core, reader, listener),
  };
}
