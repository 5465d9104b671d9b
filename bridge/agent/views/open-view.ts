import { findSystem } from '../../adapters/interface/find-in-world.js';
import { TickscopeError } from '../../from-runtime.js';
import type { History } from '../../history/history.js';
import { type Probe, probeOf } from '../../history/probe.js';
import { HISTORY_VIEWS } from '../../protocol/history-views.js';
import { validate } from '../../protocol/messages.js';
import { VIEWS, type ViewName, type ViewParams, type ViewResult } from '../../protocol/views.js';
import type { Work } from '../job.js';
import { componentsView } from './components-view.js';
import { entityView, readChildren } from './entity-view.js';
import { eventsView, monitorView } from './events-view.js';
import { readChanges, spanOf } from './history/changes-view.js';
import { findFirstMatch } from './history/search-view.js';
import { readSeries } from './history/series-view.js';
import { readTimeline } from './history/timeline-view.js';
import { findWrites } from './history/writes-view.js';
import { pointsView } from './points-view.js';
import { readResources } from './resources-view.js';
import { RowsView } from './rows-view.js';
import { SlowView } from './slow-view.js';
import { readSystems } from './systems-view.js';
import { readTree } from './tree-view.js';
import type { View, ViewContext, ViewUse } from './view.js';

type Openers = {
  [Name in ViewName]: (context: ViewContext, params: ViewParams<Name>, use: ViewUse) => View<ViewResult<Name>>;
};

/** Views of history change with every frame, and nobody reads them that fast. */
const HISTORY_REFRESH_MS = 100;

/** For figures that are read as text, and lists that seldom change. */
const LABELS_MS = 500;

/** Differs whenever what has been recorded does. */
function historyState({ time, revision }: ViewContext): string {
  const { first, last } = time.requireHistory().log.moments;
  return `${revision} ${first} ${last}`;
}

/** Has a view refreshed at most once in `ms`. */
function throttled<T>(view: View<T>, ms = HISTORY_REFRESH_MS): View<T> {
  view.refreshMs = ms;
  return view;
}

/** Makes the opener for a view of one value's history. The view is worked out again when more has been recorded. */
function valueHistoryOpener<Params extends Pick<ViewParams<'writes'>, 'id' | 'path'>, T>(
  read: (history: History, probe: Probe, params: Params) => Work<T>,
) {
  return (context: ViewContext, params: Params, use: ViewUse): View<T> => {
    const probe = probeOf(context.adapter.reader, params.id, params.path, context.time.history?.log.newest?.snapshot);
    const work = () => read(context.time.requireHistory(), probe, params);
    return throttled(new SlowView(context, use, work, () => historyState(context)));
  };
}

const OPENERS: Openers = {
  status: (context) => ({ read: () => context.status() }),
  systems: (context) => throttled({ read: () => readSystems(context) }, LABELS_MS),
  components: (context, params, use) => throttled(componentsView(context, params, use), LABELS_MS),
  archetypes: ({ time }, at) => ({
    read: () =>
      time
        .readerAt(at)
        .archetypes()
        .map(({ id, components, shared, count, bytes }) => ({ id, components: [...components], shared, count, bytes })),
  }),
  resources: (context, params) => ({ read: () => readResources(context, params) }),
  rows: (context, params, use) => new RowsView(context, params, use),
  entity: entityView,
  children: ({ time }, params) => ({ read: () => readChildren(time.readerAt(params), params) }),
  events: eventsView,
  monitor: (context, { query }) => monitorView(context, query),
  found: ({ adapter }) => throttled({ read: () => adapter.found?.() ?? null }),
  queriesOf: ({ adapter: { schedule } }, { archetype }) =>
    throttled({ read: () => (typeof schedule === 'string' ? [] : schedule.queriesOf(archetype)) }),
  transitions: ({ adapter }) => throttled({ read: () => adapter.transitions?.() ?? [] }, LABELS_MS),
  tree: (context, params, use) =>
    throttled(new SlowView(context, use, () => readTree(context.time.readerAt(params), params))),
  points: pointsView,
  breakpoints: ({ breakpoints }) => throttled({ read: () => breakpoints.list() }),
  timeline: ({ time }, params) => throttled({ read: () => readTimeline(time.requireHistory(), params) }),
  writes: valueHistoryOpener(findWrites),
  series: valueHistoryOpener(readSeries),
  changes: (context, given, use) => {
    const history = context.time.requireHistory();
    const system = given.system === undefined ? undefined : findSystem(context.adapter, given.system);
    // History knows a system by its id and its name, and not by its site.
    const params = system && system.name !== given.system ? { ...given, system: system.id } : given;
    return throttled(
      new SlowView(
        context,
        use,
        () => readChanges(context.time, params),
        () => `${context.revision} ${spanOf(history, params)}`,
      ),
    );
  },
  firstMatch: (context, { query }, use) =>
    new SlowView(
      context,
      use,
      () => findFirstMatch(context.time, context.adapter, query),
      () => query,
    ),
};

/** Opens the view that a viewer asked for, or throws what is wrong with the request. */
export function openView(context: ViewContext, name: string, params: unknown, use: ViewUse): View {
  if (!Object.hasOwn(VIEWS, name)) {
    throw new TickscopeError('unsupported', `This game has no view called "${name}". Update tickscope in the game.`);
  }
  const checked = validate(VIEWS[name as ViewName].params, params, 'bad-argument', `Bad argument for ${name}`);
  // An answer from history has to take in what the game has done since its last frame.
  const { frame, moment } = checked as { frame?: unknown; moment?: unknown };
  if (use.once && (Object.hasOwn(HISTORY_VIEWS, name) || (frame ?? moment) !== undefined)) context.time.history?.sync();
  return (OPENERS[name as ViewName] as (context: ViewContext, params: unknown, use: ViewUse) => View)(
    context,
    checked,
    use,
  );
}
