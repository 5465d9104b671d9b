import 'dockview-react/dist/styles/dockview.css';
import './dock.css';
import {
  type DockviewApi,
  DockviewReact,
  type IDockviewHeaderActionsProps,
  type IDockviewPanelHeaderProps,
} from 'dockview-react';
import { useEffect, useLayoutEffect, useRef, useState } from 'react';
import { openLessonId, useOpenLessonId } from '../../lessons/lesson-page.js';
import { AccessPanel } from '../../panels/access/access-panel.js';
import { ArchetypesPanel } from '../../panels/archetypes/archetypes-panel.js';
import { BreakpointsPanel } from '../../panels/breakpoints/breakpoints-panel.js';
import { ChangesPanel } from '../../panels/changes/changes-panel.js';
import { EntitiesPanel } from '../../panels/entities/entities-panel.js';
import { EntityPanel } from '../../panels/entity/entity-panel.js';
import { EventsPanel } from '../../panels/events/events-panel.js';
import { FoundPanel } from '../../panels/found/found-panel.js';
import { GameActions, GamePanel } from '../../panels/game/game-panel.js';
import { HierarchyPanel } from '../../panels/hierarchy/hierarchy-panel.js';
import { LessonPanel } from '../../panels/lesson/lesson-panel.js';
import { MapPanel } from '../../panels/map/map-panel.js';
import { PlotsPanel } from '../../panels/plots/plots-panel.js';
import { ResourcesPanel } from '../../panels/resources/resources-panel.js';
import { SystemsPanel } from '../../panels/systems/systems-panel.js';
import { TimelinePanel } from '../../panels/timeline/timeline-panel.js';
import type { PanelId } from '../../state/panels.js';
import { forgetLayout, useSaved } from '../../state/saved/saved.js';
import { useStore } from '../../state/store.js';
import { Empty } from '../../widgets/empty.js';
import { applyDefaultLayout, fitFoundPanel, GAME_HEIGHT_SHARE, rememberLayout, restoreLayout } from './layout.js';
import { NoWorld } from './no-world.js';
import { plainPanel, worldPanel } from './panel-frame.js';

const THEME = { name: 'tickscope', className: 'dock' };

const CONTENTS = {
  hierarchy: worldPanel(HierarchyPanel, <NoWorld />),
  access: worldPanel(AccessPanel, <NoWorld />),
  map: worldPanel(MapPanel, <Empty>A map of any two numeric fields shows here once a game is connected.</Empty>),
  systems: worldPanel(SystemsPanel, <Empty>Systems show here once a game is connected.</Empty>),
  entities: worldPanel(EntitiesPanel, <NoWorld />),
  archetypes: worldPanel(ArchetypesPanel, <NoWorld />),
  events: worldPanel(EventsPanel, <NoWorld />),
  resources: worldPanel(ResourcesPanel, <NoWorld />),
  found: worldPanel(FoundPanel, <NoWorld />),
  entity: worldPanel(EntityPanel, <Empty>An entity shows here once a game is connected.</Empty>),
  breakpoints: worldPanel(BreakpointsPanel, <Empty>Breakpoints can be set once a game is connected.</Empty>),
  changes: worldPanel(ChangesPanel, <NoWorld />, 'history'),
  plots: worldPanel(PlotsPanel, <NoWorld />, 'history'),
  timeline: worldPanel(TimelinePanel, <Empty>History shows here once a game is connected.</Empty>, 'history'),
  game: plainPanel(GamePanel),
  lesson: plainPanel(LessonPanel),
} satisfies Record<PanelId, unknown>;

const Tab = ({ api }: IDockviewPanelHeaderProps) => <span className="dock-tab">{api.title}</span>;

const Actions = ({ activePanel }: IDockviewHeaderActionsProps) => (activePanel?.id === 'game' ? <GameActions /> : null);

/** The panels, which can be resized and dragged. Their layout is remembered, and is reset whenever `resets` goes up. */
export function Dock({ resets }: { resets: number }) {
  const [api, setApi] = useState<DockviewApi>();
  const hasPage = useStore((state) => state.gamePage !== '');
  const inLesson = useOpenLessonId() !== undefined;
  const wasInLesson = useRef(inLesson);
  useLayoutEffect(() => {
    if (api && inLesson !== wasInLesson.current) restoreLayout(api, useSaved.getState().layout);
    wasInLesson.current = inLesson;
  }, [api, inLesson]);
  // This subscribes directly because a breakpoint reveals two panels in a row, and a render would see only the second.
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
    if (!hasPage || panel === undefined) return;
    if (!panel.api.isVisible) panel.api.setActive();
    if (panel.group.height < 240) panel.api.setSize({ height: innerHeight * GAME_HEIGHT_SHARE });
  }, [api, hasPage]);
  // A game whose page is not in the Game panel is shown on the Map instead.
  const wantsMap = useStore(
    ({ world, gamePage }) => world !== undefined && gamePage === '' && world.game.info.capabilities.pick !== true,
  );
  useEffect(() => {
    const [game, map] = [api?.getPanel('game'), api?.getPanel('map')];
    if (wantsMap && map && map.group === game?.group && useSaved.getState().layout === undefined) map.api.setActive();
  }, [api, wantsMap]);
  useEffect(() => {
    if (api === undefined || resets === 0) return;
    applyDefaultLayout(api);
    if (openLessonId() === undefined) forgetLayout();
  }, [api, resets]);
  useEffect(() => {
    if (api === undefined) return undefined;
    fitFoundPanel(api);
    return useStore.subscribe(({ world }, before) => world !== before.world && fitFoundPanel(api));
  }, [api]);
  useEffect(() => api && rememberLayout(api), [api]);
  return (
    <DockviewReact
      theme={THEME}
      components={CONTENTS}
      defaultTabComponent={Tab}
      rightHeaderActionsComponent={Actions}
      disableFloatingGroups
      onReady={(event) => {
        restoreLayout(event.api, useSaved.getState().layout);
        setApi(event.api);
      }}
    />
  );
}
