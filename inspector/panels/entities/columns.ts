import type { ComponentInfo } from '../../../bridge/client/index.js';
import { nameFieldOf } from '../../../bridge/fields/component-form.js';
import { isFloatKind } from '../../../bridge/fields/field-check.js';
import { keysOfField, shownFields, usualFields } from '../../../bridge/fields/part-fields.js';
import type { FieldColumn } from '../../export/formats.js';
import { saveColumns, useSaved } from '../../state/saved/saved.js';
import type { ColumnChoices } from '../../state/saved/saved-format.js';
import { namePath } from '../../state/search.js';
import { useStore } from '../../state/store.js';

/** The most columns that a query adds by itself. The user can add more. */
const MAX_AUTOMATIC = 24;

const MIN_WIDTH = 48;

export interface Column {
  readonly key: string;
  readonly label: string;
  /** What it sorts by: a field's path, or undefined for the id. Null if it does not sort. */
  readonly sortBy: string[] | undefined | null;
  /** A CSS grid track. */
  readonly width: string;
  readonly of?: FieldColumn;
}

const FIXED: readonly Column[] = [
  { key: '#id', label: 'Id', sortBy: undefined, width: 'minmax(68px, 92px)' },
  { key: '#name', label: 'Name', sortBy: null, width: 'minmax(60px, 96px)' },
  { key: '#components', label: 'Components', sortBy: null, width: 'minmax(56px, 1fr)' },
];

const NO_CHOICES: ColumnChoices = { world: '', added: [], hidden: [], order: [], widths: [] };

/** A column for each of the fields that `pick` gives of each component. */
export function fieldColumns(infos: readonly ComponentInfo[], pick = shownFields): Column[] {
  return infos
    .filter((info) => info.kind === 'component' && !(nameFieldOf(info) && info.fields.length === 1))
    .flatMap((info) =>
      pick(info).map((field) => {
        const { name, form } = info;
        const label = form === 'direct' && field.partOf === undefined ? name : `${name}.${field.name}`;
        const minWidth = field.link ? 128 : isFloatKind(field.kind) ? 102 : 88;
        return {
          key: JSON.stringify([name, field.name]),
          label,
          sortBy: [name, ...keysOfField(field)],
          width: `${Math.min(176, Math.max(minWidth, 7.2 * label.length))}px`,
          of: { component: name, field },
        };
      }),
    );
}

/** What the user has done to the columns of the current world. It is remembered by the world's name. */
export function useColumnChoices(): ColumnChoices {
  const world = useStore((state) => state.world?.game.info.name);
  return useSaved(({ columns }) => columns.find((choices) => choices.world === world) ?? NO_CHOICES);
}

function changeChoices(edit: (choices: ColumnChoices) => Partial<ColumnChoices>): void {
  const world = useStore.getState().world?.game.info.name ?? '';
  const choices = useSaved.getState().columns.find((each) => each.world === world) ?? NO_CHOICES;
  saveColumns({ ...choices, ...edit(choices), world });
}

/** The table's columns: the fixed ones, the fields of the components that are `named`, and the user's own. */
export function columnsOf(
  named: readonly string[],
  components: readonly ComponentInfo[],
  { added, hidden, order, widths }: ColumnChoices,
): Column[] {
  const automatic = fieldColumns(
    named.flatMap((name) => components.filter((info) => info.name === name)),
    usualFields,
  ).slice(0, MAX_AUTOMATIC);
  const addedByUser = fieldColumns(components).filter(({ key }) => added.some((path) => JSON.stringify(path) === key));
  const positionOf = ({ key }: Column) => (order.includes(key) ? order.indexOf(key) : order.length);
  const fixed = FIXED.map((column) =>
    column.key === '#name' ? { ...column, sortBy: namePath(components) ?? null } : column,
  );
  const sized = new Map(widths);
  return [...new Map([...fixed, ...automatic, ...addedByUser].map((column) => [column.key, column])).values()]
    .filter(({ key }) => !hidden.includes(key))
    .sort((a, b) => positionOf(a) - positionOf(b))
    .map((column) => (sized.has(column.key) ? { ...column, width: `${sized.get(column.key)}px` } : column));
}

export const allColumns = (components: readonly ComponentInfo[]) => [...FIXED.slice(1), ...fieldColumns(components)];

export function showColumn({ key, of }: Column, shown: boolean): void {
  changeChoices(({ added, hidden }) => ({
    added: [
      ...added.filter((path) => JSON.stringify(path) !== key),
      ...(shown && of ? [[of.component, of.field.name] as [string, string]] : []),
    ],
    hidden: [...hidden.filter((other) => other !== key), ...(shown ? [] : [key])],
  }));
}

export const resizeColumn = (key: string, px: number) =>
  changeChoices(({ widths }) => ({
    widths: [...widths.filter(([other]) => other !== key), [key, Math.round(Math.max(MIN_WIDTH, px))]],
  }));

export function moveColumn(columns: readonly Column[], key: string, to: number): void {
  const others = columns.map((column) => column.key).filter((other) => other !== key);
  changeChoices(() => ({ order: others.toSpliced(Math.max(0, to), 0, key) }));
}

export const resetColumns = () => changeChoices(() => NO_CHOICES);
