import { encodeEntries, TickscopeError } from '../../protocol/basics.js';
import { validate } from '../../protocol/messages.js';
import { VIEWS, type ViewName, type ViewParams, type ViewResult } from '../../protocol/views.js';
import { encodeComponent } from './encode-row.js';
import { readChildren, readEntity } from './entity-view.js';
import { EventsView } from './events-view.js';
import { RowsView } from './rows-view.js';
import type { View, ViewContext, ViewUse } from './view.js';

type Openers = {
  [Name in ViewName]: (context: ViewContext, params: ViewParams<Name>, use: ViewUse) => View<ViewResult<Name>>;
};

const OPENERS: Openers = {
  status: ({ playback }) => ({ read: () => playback.status() }),
  systems: ({ adapter: { schedule }, timings }) => ({
    read: () => {
      if (typeof schedule === 'string') return [];
      const means = timings.read(schedule.paused);
      return schedule.systems().map((system) => ({ ...system, ms: means.get(system.id) ?? null }));
    },
  }),
  components: ({ adapter: { reader } }) => ({ read: () => [...reader.components()] }),
  archetypes: ({ adapter: { reader } }) => ({
    read: () => reader.archetypes().map(({ id, components, count }) => ({ id, components: [...components], count })),
  }),
  resources: ({ adapter: { reader } }, { depth }) => ({
    read: () => {
      const resources = reader.resources();
      const values = encodeEntries(
        resources.map(({ info, value }) => [info.name, encodeComponent(() => value, depth)]),
      );
      return { types: resources.map(({ info }) => info), values };
    },
  }),
  rows: (context, params, use) => new RowsView(context, params, use),
  entity: ({ adapter }, params) => ({ read: () => readEntity(adapter, params) }),
  children: ({ adapter }, params) => ({ read: () => readChildren(adapter.reader, params) }),
  events: ({ adapter }) => new EventsView(adapter),
};

/** Opens the view that a viewer asked for, or throws what is wrong with the request. */
export function openView(context: ViewContext, name: string, params: unknown, use: ViewUse): View {
  if (!Object.hasOwn(VIEWS, name)) {
    throw new TickscopeError('unsupported', `This game has no view called "${name}". Update tickscope in the game.`);
  }
  const checked = validate(VIEWS[name as ViewName].params, params, 'bad-argument', `Bad argument for ${name}`);
  return (OPENERS[name as ViewName] as (context: ViewContext, params: unknown, use: ViewUse) => View)(
    context,
    checked,
    use,
  );
}
