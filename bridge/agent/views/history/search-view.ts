import type { WorldAdapter } from '../../../adapters/interface/adapter.js';
import type { Moment } from '../../../history/snapshots/moment.js';
import type { Snapshot } from '../../../history/snapshots/snapshot.js';
import type { WorldOverTime } from '../../../history/world-over-time.js';
import { parseQuery } from '../../../protocol/query/parse.js';
import type { ViewResult } from '../../../protocol/views.js';
import type { Work } from '../../job.js';
import { checkAllRecorded, checkRecorded } from '../../query/check-readable.js';
import { compileQuery } from '../../query/compile.js';
import { finderIn } from '../../query/find-by-number.js';
import { scan } from '../../query/scan.js';
import { causeOf } from './writes-view.js';

/** Each snapshot once. Moments in which nothing changed have the snapshot of the one before. */
function* snapshotsOf(moments: readonly Moment[]): Generator<Snapshot> {
  for (const [i, { snapshot }] of moments.entries()) if (snapshot !== moments[i - 1]?.snapshot) yield snapshot;
}

/** The first moment of history at which a query has a match. It searches history as it was when the search began. */
export function* findFirstMatch(
  time: WorldOverTime,
  adapter: WorldAdapter,
  text: string,
): Work<ViewResult<'firstMatch'>> {
  const query = compileQuery(parseQuery(text), adapter.reader.components());
  const history = time.requireHistory();
  const { firstMoment, moments } = history.log.slice(history.log.moments.first, history.resolve({ moment: 'now' }));
  const refs = [...query.compared, ...query.changed];
  let ended: Moment | undefined;
  let before = ended;
  for (const [i, moment] of moments.entries()) {
    yield;
    const { frame, snapshot } = moment;
    const previous = moments[i - 1];
    if (previous && frame !== previous.frame) before = ended;
    if (!moment.midFrame && !(ended?.endsFrame && ended.frame === frame)) ended = moment;
    // `changed` and `added` compare with the recorded frame before, and the oldest frame has none.
    const earlier = before?.snapshot;
    if (snapshot === previous?.snapshot || (query.looksBack && earlier === undefined)) continue;
    const reader = time.readerOf(snapshot);
    const queryContext = {
      reader,
      live: adapter.reader,
      findByNumber: finderIn(adapter, reader),
      scratch: false as const,
      lastFrame: () => [earlier ?? snapshot, snapshot] as const,
    };
    const [entity] = (yield* scan(query, queryContext, undefined, 0, 1)).entities;
    if (entity !== undefined) {
      // `!=` and `!` match where there is no value to compare.
      checkRecorded(refs, snapshot);
      return { ...causeOf(moment, firstMoment + i), entity: String(entity), oldest: i === 0 };
    }
  }
  yield* checkAllRecorded(refs, snapshotsOf(moments));
  return null;
}
