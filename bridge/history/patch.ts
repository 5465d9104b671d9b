import type { EntityKey, NewPart, WorldEditor, WorldReader } from '../adapters/interface/adapter.js';
import { entityText, isPlainData, TickscopeError, throwAll } from '../from-runtime.js';
import { toErrorInfo } from '../protocol/messages.js';
import { type PartCells, type PatchStates, partBytes, patchStates } from './patch-states.js';
import { SceneChanges, type SceneLookup, sceneRecordsIn } from './scene-changes.js';
import { Captured, sameValue } from './snapshots/captured.js';
import { diffEntities, finish } from './snapshots/diff.js';
import { reinstate, reinstateDifference } from './snapshots/reinstate.js';
import type { Snapshot } from './snapshots/snapshot.js';
import { fieldValue, resourceCells } from './snapshots/snapshot-reader.js';

const scenesIn = ({ info, cells }: PartCells, other: PartCells | undefined) =>
  info.fields.flatMap(({ name }, i) =>
    cells[i] instanceof Captured ? sceneRecordsIn(cells[i], other?.cells[i], [name]) : [],
  );

const hasSceneLookup = (editor: WorldEditor): editor is WorldEditor & SceneLookup => 'valuesNow' in editor;

/** What one edit did, side effects included. It can be taken back or made again in a world that has run on since. */
export class Patch {
  /** The entities that it changed. */
  readonly entities: EntityKey[];
  private readonly states: PatchStates;
  private readonly resources: [PartCells | undefined, PartCells | undefined][] = [];
  /** The variables that it changed, each with its whole value before and after. */
  private readonly variables: [PartCells, PartCells][] = [];

  constructor(before: Snapshot, after: Snapshot) {
    const touched = new Set<EntityKey>();
    const note = (entity: EntityKey) => touched.add(entity);
    finish(diffEntities(before, after, { moved: note, changed: note }));
    this.entities = [...touched];
    this.states = patchStates(before, after, this.entities);
    const [was, is] = [before, after].map(
      ({ resources, unlisted = [] }) => new Map([...resources, ...unlisted].map((each) => [each.info.name, each])),
    );
    for (const name of new Set([...was.keys(), ...is.keys()])) {
      const [earlier, later] = [was.get(name), is.get(name)];
      if (earlier?.whole || later?.whole) {
        // A variable that only one of them has was found or lost, which is no write.
        const [from, to] = [earlier, later].map(
          (each) => each?.whole && { info: each.info, target: undefined, cells: [each.whole.cell] },
        );
        if (from && to && !Object.is(from.cells[0], to.cells[0])) this.variables.push([from, to]);
        continue;
      }
      const [from, to] = [earlier, later].map(
        (each) => each && { info: each.info, target: undefined, cells: resourceCells(each) },
      );
      if (earlier !== later) this.resources.push([from, to]);
    }
  }

  get isEmpty(): boolean {
    return this.entities.length + this.resources.length + this.variables.length === 0;
  }

  /** About how much memory it keeps alive. Each read works that out anew. */
  get bytes(): number {
    return 8 * this.entities.length + this.states.bytes() + partBytes([...this.resources, ...this.variables].flat());
  }

  /** `renamed` has the new key of each entity that came back under another, and is added to. Gives what the game's callbacks threw. */
  apply(forward: boolean, reader: WorldReader, editor: WorldEditor, renamed: Map<EntityKey, EntityKey>): unknown[] {
    return this.applyTo(this.entities, forward, reader, editor, renamed);
  }

  /** Applies it forward, for those of its entities that are still there. */
  applyWherePossible(reader: WorldReader, editor: WorldEditor, renamed: Map<EntityKey, EntityKey>): void {
    const isPossible = (entity: EntityKey) =>
      !this.states.of(entity)[0] || reader.locate(renamed.get(entity) ?? entity);
    throwAll(this.applyTo(this.entities.filter(isPossible), true, reader, editor, renamed, true));
  }

  private applyTo(
    entities: readonly EntityKey[],
    forward: boolean,
    reader: WorldReader,
    editor: WorldEditor,
    renamed: Map<EntityKey, EntityKey>,
    isByGame = false,
  ): unknown[] {
    const keyOf = (entity: EntityKey) => renamed.get(entity) ?? entity;
    const ordered = <T>([a, b]: [T, T]) => (forward ? [a, b] : [b, a]);
    const { states } = this;
    function* changes() {
      for (const entity of entities) {
        const [from, to] = ordered(states.of(entity));
        yield { entity, from, to };
      }
    }
    const [returning, leaving]: EntityKey[][] = [[], []];
    for (const { entity, from, to } of changes()) {
      if (to === undefined) leaving.push(entity);
      if (from === undefined) returning.push(entity);
      if (from === undefined || reader.locate(keyOf(entity))) continue;
      throw new TickscopeError(
        'dead-entity',
        `${entityText(keyOf(entity))} is gone: ${reader.whyAbsent(keyOf(entity))}.`,
      );
    }
    const done = new Set<Captured>();
    function* twice() {
      yield* changes();
      done.clear();
      yield* changes();
    }
    const valuesOf = ({ info, cells }: PartCells, other: PartCells | undefined) => {
      const entries = info.fields.map((field, i): [string, unknown] | undefined => {
        if (other && sameValue(cells[i], other.cells[i])) return undefined;
        const cell = cells[i];
        if (field.kind === 'entity' && typeof cell === 'number') return [field.name, keyOf(cell) || null];
        // A library empties a list of its own class, such as koota's ordered children, when its entity goes.
        if (cell instanceof Captured && Array.isArray(cell.source) && !isPlainData(cell.source))
          return [field.name, reinstate(cell, { done })];
        return [
          field.name,
          cell instanceof Captured ? reinstateDifference(cell, other?.cells[i], done) : fieldValue(field, cell),
        ];
      });
      return Object.fromEntries(entries.filter((entry) => entry !== undefined));
    };
    const placeOf = ({ info, target }: PartCells) => ({ component: info.name, target: target && keyOf(target) });
    const scenes = hasSceneLookup(editor) ? new SceneChanges(editor, isByGame) : undefined;
    const partOf = (entity: EntityKey, held: PartCells, other: PartCells | undefined): NewPart => {
      const [place, records, read] = [placeOf(held), scenes ? scenesIn(held, other) : [], () => valuesOf(held, other)];
      return {
        ...place,
        values: scenes && records.length > 0 ? scenes.apply(entity, place, records, done, read) : read(),
      };
    };
    for (const { entity, from, to } of scenes ? changes() : [])
      for (const [name, held] of to ?? []) {
        const records = scenesIn(held, from?.get(name));
        if (records.length > 0) scenes?.note(from && keyOf(entity), placeOf(held), records);
      }

    const thrown: unknown[] = [];
    // A refusal ends the patch, and an exception in the game's callback does not.
    const attempt = (edit: () => void) => {
      try {
        edit();
      } catch (error) {
        if (toErrorInfo(error, 'game-error').code !== 'game-error') throw error;
        thrown.push(error);
      }
    };
    editor.quietly(() => {
      for (const [i, key] of (returning.length > 0 ? editor.revive(returning.map(keyOf)) : []).entries())
        if (key !== returning[i]) renamed.set(returning[i], key);
      for (const { entity, from, to } of changes()) {
        for (const [name, { info, target }] of to ? (from ?? []) : [])
          if (!to?.has(name)) attempt(() => editor.remove(keyOf(entity), info.name, target && keyOf(target)));
      }
      // If the game's listeners answer these edits, a second round overwrites what they wrote, and sets their new scene objects.
      for (const { entity, from, to } of editor.isHeard ? twice() : changes()) {
        if (to === undefined || !reader.locate(keyOf(entity))) continue;
        const had = reader.locate(keyOf(entity))?.archetype.components ?? [];
        const parts = [...to].flatMap(([name, held]): NewPart[] => {
          const part = partOf(keyOf(entity), held, from?.get(name));
          const unchanged = from?.has(name) && Object.keys(part.values).length === 0;
          // A component or target that the game has removed since is not brought back.
          const lost =
            (from?.has(name) && !had.includes(part.component)) ||
            (part.target !== undefined && !reader.locate(part.target));
          return unchanged || lost ? [] : [part];
        });
        if (parts.length > 0) attempt(() => editor.putBack(keyOf(entity), parts));
      }
      for (const entity of leaving) attempt(() => editor.despawn(keyOf(entity)));
      for (const [from, to] of this.variables.map(ordered))
        attempt(() =>
          editor.replaceResource(to.info.name, { value: reinstateDifference(to.cells[0], from.cells[0], done) }),
        );
      for (const [from, to] of this.resources.map(ordered)) {
        const { name, fields } = (to ?? (from as PartCells)).info;
        const isThere = from !== undefined && reader.resources().some(({ info }) => info.name === name);
        if (to === undefined) attempt(() => editor.replaceResource(name, undefined));
        else if (fields.length === 0)
          attempt(() =>
            editor.replaceResource(name, (reinstateDifference(to.cells[0], from?.cells[0], done) ?? {}) as object),
          );
        else if (!isThere) attempt(() => editor.replaceResource(name, valuesOf(to, undefined)));
        else
          for (const [field, value] of Object.entries(valuesOf(to, from)))
            attempt(() => editor.setResource(name, [field], value));
      }
    });
    return thrown;
  }
}
