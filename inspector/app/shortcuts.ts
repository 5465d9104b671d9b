import { keyOfText } from '../../bridge/protocol/entity-text.js';
import { siteText, systemLabel } from '../../bridge/protocol/system-names.js';
import { spawnFromJson, spawnMenu } from '../panels/entity/entity-menus.js';
import { loadWorldFile, openRecordingFile, saveRecording, saveWorldFile } from '../recording/files.js';
import { runCommand } from '../state/actions/commands.js';
import { resetLayout, revealPanel } from '../state/actions/layout.js';
import { goToPresent, stepBack, stepForward, togglePause, undoOrRedo } from '../state/actions/playback.js';
import { showQuery } from '../state/actions/queries.js';
import { selectEntity, selectSystem } from '../state/actions/selection.js';
import { pickWorld } from '../state/actions/worlds.js';
import { stepThroughSelections } from '../state/address.js';
import { loadCatalogue } from '../state/lessons/catalogue.js';
import { type MenuItem, openMenu, openOverlay } from '../state/overlay.js';
import { PANELS, type PanelId } from '../state/panels.js';
import { useSaved } from '../state/saved/saved.js';
import { isFound, useStore } from '../state/store.js';
import { findEntities } from '../widgets/entity-picker.js';

/** Something the user can do from the palette and, with `keys`, from anywhere but a text box. */
interface Action {
  readonly label: string;
  /** The shortcut as it is shown. "Ctrl" stands for Command too. */
  readonly keys?: string;
  run(): void;
}

function focusPanel(panel: PanelId, ...selectors: string[]): void {
  revealPanel(panel);
  requestAnimationFrame(() => {
    const found = selectors.map((each) =>
      document.querySelector(`[data-panel="${panel}"]`)?.querySelector<HTMLElement>(each),
    );
    found.find(Boolean)?.focus();
  });
}

/** Brings the Lesson panel to the front, with the focus on its first lesson. */
export const showLessons = () => loadCatalogue().then(() => focusPanel('lesson', 'li button, h2'));

export const ACTIONS: readonly Action[] = [
  { label: 'Open the command palette', keys: 'Ctrl K', run: openPalette },
  { label: 'Pause or resume', keys: 'P', run: togglePause },
  { label: 'Forward one frame', keys: '.', run: () => stepForward('frame') },
  { label: 'Back one frame', keys: ',', run: () => stepBack('frame') },
  { label: 'Forward one system', keys: '>', run: () => stepForward('system') },
  { label: 'Back one system', keys: '<', run: () => stepBack('system') },
  { label: 'Go to the present', keys: 'N', run: goToPresent },
  { label: 'Edit the query', keys: '/', run: () => focusPanel('entities', 'input') },
  { label: 'Go to an entity', keys: 'G', run: () => openMenu('Name or id of an entity', findEntities(selectEntity)) },
  { label: 'Edit the selected entity', keys: 'E', run: () => focusPanel('entity', '.editor', 'button') },
  { label: 'Undo', keys: 'Ctrl Z', run: () => undoOrRedo('undo') },
  { label: 'Redo', keys: 'Ctrl Shift Z', run: () => undoOrRedo('redo') },
  { label: 'Previous selection', keys: '[', run: () => stepThroughSelections(-1) },
  { label: 'Next selection', keys: ']', run: () => stepThroughSelections(1) },
  { label: 'Show the shortcuts', keys: '?', run: () => openOverlay({ kind: 'help' }) },
  { label: 'Open the lessons', keys: 'L', run: showLessons },
  { label: 'Spawn an entity', run: () => spawnMenu() },
  { label: 'Spawn from JSON', run: spawnFromJson },
  { label: 'Save a recording', run: () => saveRecording() },
  { label: 'Open a recording', run: openRecordingFile },
  { label: 'Save the world as JSON', run: saveWorldFile },
  { label: 'Load the world from JSON', run: loadWorldFile },
  { label: 'Reset the layout', run: resetLayout },
];

/** For an id, or a number that the game holds, the item that selects its entity. */
function entityItems(typed: string): MenuItem[] {
  const text = typed.trim();
  if (keyOfText(text) === undefined) return [];
  const select = async () => {
    const [first] = await findEntities(selectEntity)(text);
    if (first === undefined) throw new Error(`No entity has the id or number ${text}.`);
    first.run();
  };
  return [{ label: `Go to the entity ${text}`, hint: 'entity', run: () => runCommand(select) }];
}

/** None if the game does not answer, since the rest of the palette is still of use. */
async function systemItems(): Promise<MenuItem[]> {
  const systems =
    (await useStore
      .getState()
      .world?.game.systems()
      .catch(() => [])) ?? [];
  return systems.map((system) => ({
    label: `Go to the system ${systemLabel(system, systems)}`,
    hint: system.site ? siteText(system.site) : 'system',
    run: () => selectSystem(system.id),
  }));
}

function openPalette(): void {
  openOverlay({
    kind: 'menu',
    label: 'Type a command',
    items: paletteItems(),
    later: systemItems(),
    fromText: entityItems,
    at: undefined,
  });
}

function paletteItems(): MenuItem[] {
  const hasFound = isFound(useStore.getState().world?.game);
  const panels = Object.entries(PANELS)
    .filter(([panel]) => panel !== 'found' || hasFound)
    .map(([panel, title]) => ({
      label: `Show ${title}`,
      hint: 'panel',
      run: () => focusPanel(panel as PanelId, 'input, select, button, [tabindex]'),
    }));
  const worlds = useStore.getState().worlds.map(({ game: { info } }) => ({
    label: `Switch to ${info.name} (${info.id.slice(0, 4)})`,
    hint: 'world',
    run: () => pickWorld(info.id),
  }));
  const queries = useSaved
    .getState()
    .queries.map((query) => ({ label: `Query ${query}`, hint: 'saved', run: () => showQuery(query) }));
  return [
    ...ACTIONS.slice(1).map(({ label, keys, run }) => ({ label, hint: keys, run })),
    ...panels,
    ...worlds,
    ...queries,
  ];
}

/** Runs the action that a key press stands for. */
export function onShortcut(event: KeyboardEvent): void {
  const { key, ctrlKey, metaKey, shiftKey, altKey, defaultPrevented } = event;
  const name = key?.length === 1 ? key.toUpperCase() : key;
  const keys = ctrlKey || metaKey ? `Ctrl ${shiftKey ? 'Shift ' : ''}${name}` : name;
  const action = ACTIONS.find((each) => each.keys === keys);
  const isTyping = document.activeElement?.closest(
    'input:not([type=checkbox], [type=range]), textarea, select, dialog',
  );
  if (action === undefined || altKey || defaultPrevented || (isTyping && keys !== 'Ctrl K')) return;
  event.preventDefault();
  action.run();
}
