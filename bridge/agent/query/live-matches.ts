import type { EntityKey, WorldReader } from '../../adapters/interface/adapter.js';
import type { TickscopeError } from '../../from-runtime.js';
import { sameItems } from '../../history/snapshots/captured.js';
import type { WorldOverTime } from '../../history/world-over-time.js';
import { parseQuery } from '../../protocol/query/parse.js';
import { checkReadable, checkRecorded } from './check-readable.js';
import { type CompiledQuery, compileQuery, type QueryContext } from './compile.js';
import { finderIn } from './find-by-number.js';

/** Tracks all of a query's matches in the live world, and reports which entities enter and exit it at each `update`. */
export class LiveMatches {
  entities: EntityKey[];
  private readonly query: CompiledQuery;
  private readonly queryContext: QueryContext;
  private readonly time: WorldOverTime;
  private frame: number | undefined;

  constructor(reader: WorldReader, time: WorldOverTime, text: string) {
    this.query = compileQuery(parseQuery(text), reader.components());
    const newest = time.history?.log.newest?.snapshot;
    checkReadable(this.query.compared, reader);
    if (newest) checkRecorded(this.query.changed, newest);
    this.queryContext = {
      reader,
      live: reader,
      findByNumber: finderIn({ reader }, reader),
      scratch: false,
      lastFrame: () => time.lastFrame({}),
    };
    this.time = time;
    this.entities = this.find();
    this.frame = time.history?.log.newest?.frame;
  }

  get looksBack(): boolean {
    return this.query.looksBack;
  }

  update(): { entered: EntityKey[]; exited: EntityKey[] } {
    const frame = this.time.history?.log.newest?.frame;
    // `changed` and `added` match for one frame only, so an entity that changes again in the next frame enters again.
    const [before, now] = [this.looksBack && frame !== this.frame ? [] : this.entities, this.find()];
    this.frame = frame;
    this.entities = now;
    if (sameItems(before, now)) return { entered: [], exited: [] };
    const gone = new Set(before);
    return { entered: now.filter((entity) => !gone.delete(entity)), exited: [...gone] };
  }

  private find(): EntityKey[] {
    const found: EntityKey[] = [];
    try {
      const filterFor = this.query.plan(this.queryContext);
      for (const archetype of this.queryContext.reader.archetypes()) {
        const { count, entities } = archetype;
        const filter = count > 0 && filterFor(archetype);
        for (let row = 0; filter !== false && row < count; row++)
          if (filter === true || filter(row, entities[row])) found.push(entities[row]);
      }
    } catch (error) {
      // If the previous frame was not recorded, nothing is known to have changed.
      if ((error as TickscopeError).code !== 'not-recorded') throw error;
    }
    return found;
  }
}
