import type { SyntheticEvent } from 'react';
import { createElement } from 'react';
import type { Game } from '../../../bridge/client/index.js';
import type { Components } from '../../../bridge/client/results.js';
import { wholeFields } from '../../../bridge/fields/part-fields.js';
import { isPlainObject, readJson } from '../../../bridge/from-runtime.js';
import { decodeValue } from '../../../bridge/protocol/decode-value.js';
import { encodeExactly } from '../../../bridge/protocol/encode-value.js';
import { entityText } from '../../../bridge/protocol/entity-text.js';
import { spawnCall } from '../../export/formats.js';
import { runCommand } from '../../state/actions/commands.js';
import { showBriefly } from '../../state/actions/notices.js';
import { compareWith, selectEntity } from '../../state/actions/selection.js';
import { useLive } from '../../state/live.js';
import { type MenuItem, openMenu, openPrompt } from '../../state/overlay.js';
import { useStore } from '../../state/store.js';
import { Chip } from '../../widgets/chip.js';
import { findEntities } from '../../widgets/entity-picker.js';

const EXAMPLE = '{ "Position": { "x": 4 }, "Frozen": {} }';

const shownGame = () => useStore.getState().world?.game as Game;

function parseComponents(text: string): Components {
  const components = decodeValue(readJson(text), true);
  if (isPlainObject(components)) return components;
  throw new Error(`Expected an object of components, such as ${EXAMPLE}.`);
}

const spawn = (components: Components) => runCommand(async (game) => selectEntity(await game.spawn(components)));

export function spawnFromJson(): void {
  const submit = async (text: string) => selectEntity(await shownGame().spawn(parseComponents(text)));
  openPrompt({ label: 'Components as JSON', action: 'Spawn', example: EXAMPLE, multiline: true, submit });
}

export function spawnMenu(event?: SyntheticEvent): void {
  const prefabs = useLive.getState().components.filter(({ prefab }) => prefab);
  const items = prefabs.map(({ name }) => ({
    label: name,
    content: createElement(Chip, { name }),
    hint: 'prefab',
    run: () => spawn({ [name]: {} }),
  }));
  openMenu(
    'What to spawn',
    [{ label: 'An empty entity', run: () => spawn({}) }, ...items, { label: 'From JSON…', run: spawnFromJson }],
    event,
  );
}

/** Offers the components that are not in `has`, and any relation, which then asks for its target. */
export function componentMenu(
  has: readonly string[],
  add: (components: Components) => void,
  event?: SyntheticEvent,
): void {
  const choices = useLive.getState().components.filter(({ name, kind }) => kind === 'relation' || !has.includes(name));
  const items = choices.map(({ name, kind }, i) => ({
    label: name,
    content: createElement(Chip, { name }),
    hint:
      kind === 'component'
        ? wholeFields(choices[i])
            .map((field) => field.name)
            .join(', ')
        : kind,
    run: () =>
      kind === 'relation'
        ? openMenu(
            `Target of ${name}`,
            findEntities((target) => add({ [name]: { [target]: {} } })),
          )
        : add({ [name]: {} }),
  }));
  openMenu('Component to add', items, event);
}

function copy(id: string, what: string, write: (components: Components) => string): void {
  runCommand(async (game) => {
    await navigator.clipboard.writeText(write((await game.read('entity', { id, depth: 16 })).components));
    showBriefly(`Copied ${entityText(id)} as ${what}.`);
  });
}

function toJson(components: Components): string {
  try {
    return JSON.stringify(encodeExactly(components, 24), null, 2);
  } catch (error) {
    throw new Error(
      `Only plain data can be copied as JSON. ${(error as Error).message.replace(/^Cannot send (.*) to the game.*$/s, 'This entity holds $1.')}`,
    );
  }
}

export const cloneEntity = (id: string) => runCommand(async (game) => selectEntity(await game.clone(id)));

/** Opens the menu for one entity. `first` are the caller's own items, which are listed at the top. */
export function entityMenu(id: string, event: SyntheticEvent, first: readonly MenuItem[] = []): void {
  const disabled = shownGame().info.capabilities.edit !== true;
  const paste = async (text: string) => shownGame().add(id, parseComponents(text));
  const items: MenuItem[] = [
    ...first,
    { label: 'Clone', disabled, run: () => cloneEntity(id) },
    { label: 'Copy as JSON', run: () => copy(id, 'JSON', toJson) },
    {
      label: 'Copy as a spawn call',
      disabled: shownGame().info.engine !== 'tickscope',
      run: () => copy(id, 'a spawn call', (components) => spawnCall(components, useLive.getState().components)),
    },
    {
      label: 'Paste JSON into it…',
      disabled,
      run: () =>
        openPrompt({
          label: 'Components as JSON',
          action: 'Add and set',
          example: EXAMPLE,
          multiline: true,
          submit: paste,
        }),
    },
    { label: 'Pin to compare', run: () => compareWith(id) },
    { label: 'Despawn', disabled, run: () => runCommand((game) => game.despawn(id)) },
  ];
  openMenu(`For ${entityText(id)}`, items, event);
}
