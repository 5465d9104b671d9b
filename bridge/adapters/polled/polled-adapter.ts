import type { WorldAdapter } from '../interface/adapter.js';
import { resourcesFromOption } from './components/object-resources.js';
import { worldContents } from './components/world-contents.js';
import { PolledEditor } from './editing/polled-editor.js';
import type { AdapterOptions, Library } from './library.js';
import { watchMirror } from './mirror/change-feed.js';
import type { EntityRegistry } from './mirror/entity-registry.js';
import { Mirror } from './mirror/mirror.js';
import { PolledReader } from './polled-reader.js';
import { PolledSchedule } from './polled-schedule.js';
import { PolledRecorder } from './recording/polled-recorder.js';

function transitionsOf<Handle>(mirror: Mirror<Handle>): ReturnType<Required<WorldAdapter>['transitions']> {
  mirror.refresh();
  const open = mirror.tables.filter(({ slots }) => slots.length > 0);
  return open.flatMap((table) => [
    ...(mirror.spawned.has(table) ? [{ from: null, to: table.id, count: mirror.spawned.get(table) ?? 0 }] : []),
    ...[...table.transitions]
      .filter(([to]) => to === undefined || open.includes(to))
      .map(([to, count]) => ({ from: table.id, to: to?.id ?? null, count })),
  ]);
}

/**
 * Builds the `WorldAdapter` for a world of another ECS library. Such a library does not report its changes reliably, so
 * the adapter polls it. The reader, the editor and the recorder all share one `Mirror` of its entities.
 */
export function polledAdapter<Handle>(
  world: object,
  library: Library<Handle>,
  entities: EntityRegistry<Handle>,
  options: AdapterOptions,
): WorldAdapter<Handle> {
  const given = resourcesFromOption(options.resources ?? {}, library.identify);
  const resources = () => {
    const [own, found] = [given(), library.resources()];
    if (own.length === 0 || found.length === 0) return own.length === 0 ? found : own;
    return [...found.filter(({ type }) => !own.some((other) => other.type.name === type.name)), ...own];
  };
  const rewinder = typeof library.rewinder === 'string' ? undefined : library.rewinder;
  const schedule: PolledSchedule = new PolledSchedule(
    (ran) => {
      rewinder?.aroundSystem?.(ran);
      recorder.aroundSystem(ran);
      mirror.expire();
      if (ran) pollForEvents();
    },
    () => rewinder?.needsRedraw?.() ?? false,
  );
  rewinder?.follow?.(schedule);
  const mirror = new Mirror(library, entities, () => schedule.frameInProgress);
  const recorder = new PolledRecorder(mirror, resources, schedule);
  const pollForEvents = () => {
    try {
      if (mirror.listeners.entries.length > 0) mirror.poll();
    } catch {
      // An error here must not reach the game's loop. The viewer gets the same error when it next reads.
    }
  };
  const adapter: WorldAdapter<Handle> = {
    engine: library.engine,
    world,
    schedule,
    reader: new PolledReader(mirror, resources),
    editor: new PolledEditor(mirror, resources),
    recorder,
    files: `World files are for Tickscope's own runtime. Save a recording to keep a ${library.engine} world.`,
    handles: {
      keyOf: (handle) => {
        mirror.refresh();
        const token = library.tokenOf(handle);
        return token && entities.keyOfToken.get(token);
      },
      handleOf: (key) => {
        mirror.refresh();
        return entities.entryAt[entities.slotOf(key) ?? -1]?.handle;
      },
    },
    ownComponents: {
      nameOf: (component) => {
        mirror.begin();
        return library.typeOf(component)?.name;
      },
      isUsed: (component) => {
        mirror.refresh();
        return mirror.tables.some(({ types }) => types.some(({ source }) => source === component));
      },
    },
    adopt: (adoption) => schedule.adopt(adoption),
    wrapper: schedule.wrapper,
    storage: { identify: library.identify, contents: () => worldContents(library.types(), resources()) },
    poll: () => mirror.poll(),
    transitions: () => transitionsOf(mirror),
    watch: (listener) => {
      // Polling before each frame keeps changes made between frames from being credited to its first system.
      const stops = [watchMirror(mirror, listener), schedule.beforeFrames(pollForEvents)];
      return () => {
        for (const stop of stops) stop();
      };
    },
  };
  return adapter;
}
