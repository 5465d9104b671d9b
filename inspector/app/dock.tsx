import 'dockview-react/dist/styles/dockview.css';
import './dock.css';
import {
  type AddPanelOptions,
  type DockviewApi,
  DockviewReact,
  type IDockviewHeaderActionsProps,
  type IDockviewPanelHeaderProps,
} from 'dockview-react';
import { useEffect, useState } from 'react';
import { ArchetypesPanel } from '../panels/archetypes/archetypes-panel.js';
import { BreakpointsPanel } from '../panels/breakpoints/breakpoints-panel.js';
import { ChangesPanel } from '../panels/changes/changes-panel.js';
import { EntitiesPanel } from '../panels/entities/entities-panel.js';
import { EntityPanel } from '../panels/entity/entity-panel.js';
import { EventsPanel } from '../panels/events/events-panel.js';
import { GameActions, GamePanel } from '../panels/game/game-panel.js';
import { PlotsPanel } from '../panels/plots/plots-panel.js';
import { ResourcesPanel } from '../panels/resources/resources-panel.js';
import { SystemsPanel } from '../panels/systems/systems-panel.js';
import { TimelinePanel } from '../panels/timeline/timeline-panel.js';
import { type PanelId, useStore } from '../state/store.js';
import { Empty } from '../widgets/empty.js';
import { NoWorld } from './no-world.js';
import { Boundary, worldPanel } from './panel-frame.js';

const THEME = { name: 'tickscope', className: 'dock' };

const PANELS = {
  systems: worldPanel(SystemsPanel, <Empty>Systems show here once a game is connected.</Empty>),
  entities: worldPanel(EntitiesPanel, <NoWorld />),
  archetypes: worldPanel(ArchetypesPanel, <NoWorld />),
  events: worldPanel(EventsPanel, <NoWorld />),
  resources: worldPanel(ResourcesPanel, <NoWorld />),
  entity: worldPanel(EntityPanel, <Empty>An entity shows here once a game is connected.</Empty>),
  breakpoints: worldPanel(BreakpointsPanel, <Empty>Breakpoints can be set once a game is connected.</Empty>),
  changes: worldPanel(ChangesPanel, <NoWorld />, 'history'),
  plots: worldPanel(PlotsPanel, <NoWorld />, 'history'),
  timeline: worldPanel(TimelinePanel, <Empty>History shows here once a game is connected.</Empty>, 'history'),
  game: () => (
    <Boundary>
      <GamePanel />
    </Boundary>
  ),
} satisfies Record<PanelId, unknown>;

function layOut(api: DockviewApi): void {
  const add = (id: PanelId, options: Partial<AddPanelOptions> = {}) =>
    api.addPanel({ id, component: id, title: id[0].toUpperCase() + id.slice(1), ...options } as AddPanelOptions);
  const entities = add('entities');
  for (const id of ['archetypes', 'changes', 'plots', 'events', 'resources'] as const) add(id, { inactive: true });
  // An iframe reloads when it leaves the page, so this panel never does.
  const game = add('game', { renderer: 'always', position: { referencePanel: entities, direction: 'above' } });
  const systems = add('systems', { position: { direction: 'left' }, minimumWidth: 200 });
  const entity = add('entity', { position: { direction: 'right' }, minimumWidth: 240 });
  add('breakpoints', { inactive: true, position: { referencePanel: systems } });
  const timeline = add('timeline', { position: { direction: 'below' }, minimumHeight: 90 });
  timeline.group.header.hidden = true;
  timeline.group.locked = 'no-drop-target';
  timeline.api.setSize({ height: 120 });
  systems.api.setSize({ width: Math.min(252, innerWidth * 0.26) });
  entity.api.setSize({ width: Math.min(332, innerWidth * 0.3) });
  game.api.setSize({ height: useStore.getState().gamePage ? innerHeight * 0.36 : 190 });
  entities.api.setActive();
}

const Tab = ({ api }: IDockviewPanelHeaderProps) => <span className="dock-tab">{api.title}</span>;

const Actions = ({ activePanel }: IDockviewHeaderActionsProps) => (activePanel?.id === 'game' ? <GameActions /> : null);

/** The panels, which can be resized and dragged. */
export function Dock() {
  const [api, setApi] = useState<DockviewApi>();
  const hasPage = useStore((state) => state.gamePage !== '');
  // A stop reveals two panels in a row, which one render would merge into one.
  useEffect(
    () =>
      useStore.subscribe(({ reveal }, before) => {
        const panel = reveal && reveal !== before.reveal && api?.getPanel(reveal.panel);
        if (panel && !panel.api.isVisible) panel.api.setActive();
      }),
    [api],
  );
  useEffect(() => {
    const panel = api?.getPanel('game');
    if (hasPage && panel && panel.api.height < innerHeight * 0.3) panel.api.setSize({ height: innerHeight * 0.36 });
  }, [api, hasPage]);
  return (
    <DockviewReact
      theme={THEME}
      components={PANELS}
      defaultTabComponent={Tab}
      rightHeaderActionsComponent={Actions}
      disableFloatingGroups
      onReady={(event) => {
        layOut(event.api);
        setApi(event.api);
      }}
    />
  );
}
