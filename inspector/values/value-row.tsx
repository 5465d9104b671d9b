import './value-row.css';
import { ChevronDown, ChevronLeft, ChevronRight } from 'lucide-react';
import { type CSSProperties, type ReactNode, useId, useState } from 'react';
import { type EntityDetails, type FieldInfo, RemoteValue } from '../../bridge/client/index.js';
import { isRotation, keysOfField, nameInside, publicName } from '../../bridge/fields/part-fields.js';
import type { PathKey } from '../../bridge/protocol/views.js';
import { REST } from '../../bridge/values/kinds.js';
import { describePath, peekAt } from '../../bridge/values/value-path.js';
import { useGame, useWhyUnsupported } from '../state/store.js';
import { useView } from '../state/use-view.js';
import { IconButton } from '../widgets/icon-button.js';
import { EntityLink } from '../widgets/links/entity-link.js';
import { FieldEditor } from './field-editor.js';
import { formatCount, markedEntity } from './format.js';
import { Sparkline } from './sparkline.js';
import { useWrite } from './use-write.js';
import { HistoryButton, WritesCard } from './writes-card.js';

const PAGE = 50;

/** What values belong to: an entity or, with a null id, the resources. */
export interface Owner {
  readonly id: string | null;
  readonly readOnly: boolean;
  readonly links: EntityDetails['links'];
  readonly numberLinks: EntityDetails['numberLinks'];
  readonly parts: EntityDetails['parts'];
}

interface Props {
  owner: Owner;
  path: PathKey[];
  label: string;
  value: unknown;
  field?: FieldInfo | undefined;
  writable?: boolean;
  level?: number;
  /** For an object of the past: a placeholder that describes the part of it that was not recorded. */
  rest?: unknown;
  /** The rows to show under an object for as long as it is not opened. */
  children?: ReactNode;
}

const indent = (level: number) => ({ '--level': level }) as CSSProperties;

/** What lies inside a value. It is asked for only while open, a page at a time. */
function Children({ owner, path, level }: { owner: Owner; path: PathKey[]; level: number }) {
  const [offset, setOffset] = useState(0);
  const { data, error } = useView('children', { id: owner.id, path, offset, limit: PAGE });
  const total = data?.total ?? 0;
  const entries = data?.entries ?? [];
  // A game that sends no parts may be too old to know a rotation's public names.
  const asPublic = (entry: (typeof entries)[number]) => {
    const label = publicName(entry.label);
    return label === undefined ? [] : { ...entry, label, key: owner.parts ? label : entry.key };
  };
  const shown = isRotation(entries.map(({ key }) => key)) ? entries.flatMap(asPublic) : entries;
  return (
    <>
      {shown.map(({ key, label, value, writable }) => (
        <ValueRow
          key={JSON.stringify(key)}
          owner={owner}
          path={[...path, key]}
          label={label}
          value={value}
          writable={writable && !error}
          level={level}
        />
      ))}
      {error && !owner.readOnly && <p className="value-fault fault">{error.message}</p>}
      {(total > PAGE || offset > 0) && (
        <div className="value-row muted figure" style={indent(level)}>
          <span className="grow">
            {formatCount(Math.min(offset + 1, total))}–{formatCount(Math.min(total, offset + PAGE))} of{' '}
            {formatCount(total)}
          </span>
          <IconButton
            label="Previous page"
            icon={ChevronLeft}
            disabled={offset === 0}
            onClick={() => setOffset(offset - PAGE)}
          />
          <IconButton
            label="Next page"
            icon={ChevronRight}
            disabled={offset + PAGE >= total}
            onClick={() => setOffset(offset + PAGE)}
          />
        </div>
      )}
    </>
  );
}

function RemoteRow({ owner, path, label, value, level = 0, rest, children }: Props & { value: RemoteValue }) {
  const [open, setOpen] = useState(false);
  const [isHistoryOpen, setHistoryOpen] = useState(false);
  const shown = rest instanceof RemoteValue ? rest : value;
  const summary = shown.label.replace(/^\{is(Euler|Quaternion), .*/, '$1');
  const Arrow = open ? ChevronDown : ChevronRight;
  return (
    <>
      <div className="value-row" style={indent(level)}>
        {value.size > 0 || open ? (
          <button
            type="button"
            className="value-name opener"
            aria-label={describePath(path)}
            aria-expanded={open}
            onClick={() => setOpen(!open)}
          >
            <Arrow size={12} />
            <span className="clip">{label}</span>
          </button>
        ) : (
          <span className="value-name clip">{label}</span>
        )}
        {value.kind === 'entity' ? (
          <EntityLink id={markedEntity(value)} />
        ) : (
          <span className="summary mono muted clip" data-kind={shown.kind} title={summary}>
            {summary}
          </span>
        )}
        {label !== REST && (
          <HistoryButton
            label={describePath(path)}
            open={isHistoryOpen}
            toggle={() => setHistoryOpen(!isHistoryOpen)}
          />
        )}
      </div>
      {isHistoryOpen && <WritesCard id={owner.id} path={path} />}
      {open ? <Children owner={owner} path={path} level={level + 1} /> : children}
    </>
  );
}

function EditableRow({ owner, path, label, value, field, writable = true, level = 0 }: Props) {
  const game = useGame();
  const { fault, write, clear } = useWrite();
  const faultId = useId();
  const [open, setOpen] = useState(false);
  const hasHistory = useWhyUnsupported('history') === undefined;
  const link = field?.kind === 'entity' ? owner.links.find(({ id }) => id === value) : undefined;
  const numberLink = field?.link ? owner.numberLinks?.find(({ number }) => number === value) : undefined;
  const isPlotted = typeof value === 'number' && field?.kind !== 'color' && !field?.link;
  return (
    <>
      <div className="value-row" style={indent(level)}>
        <button
          type="button"
          className="value-name clip"
          aria-label={`History of ${describePath(path)}`}
          aria-expanded={open}
          title={`${field ? `${label}: ${field.kind}. ` : ''}Who changed this?`}
          disabled={!hasHistory}
          onClick={() => setOpen(!open)}
        >
          {label}
        </button>
        {hasHistory && isPlotted && <Sparkline id={owner.id} path={path} />}
        {link && (link.alive ? <EntityLink {...link} /> : <span className="muted">despawned</span>)}
        {numberLink && <EntityLink {...numberLink} />}
        <FieldEditor
          label={describePath(path)}
          value={value}
          field={field}
          readOnly={owner.readOnly || !writable}
          faultId={fault && faultId}
          write={(produce, merge) => write(async () => game?.set(owner.id, path, produce(), { merge }))}
          cancel={clear}
        />
      </div>
      {fault && (
        <p id={faultId} className="value-fault fault" role="alert">
          {fault}
        </p>
      )}
      {open && <WritesCard id={owner.id} path={path} kind={field?.kind} pinnable={typeof value === 'number'} />}
    </>
  );
}

/** One named value. A plain value gets an editor. An object that was not sent gets a summary, which can be opened. */
function ValueRow(props: Props) {
  return props.value instanceof RemoteValue ? <RemoteRow {...props} value={props.value} /> : <EditableRow {...props} />;
}

/** The fields of a component, pair or resource, in the order of its schema. */
export function Fields({ owner, path, value, fields, level }: Omit<Props, 'label'> & { fields: readonly FieldInfo[] }) {
  if (value instanceof RemoteValue && value.size > 0) return <Children owner={owner} path={path} level={level ?? 0} />;
  if (typeof value !== 'object' || value === null || value instanceof RemoteValue) {
    return <ValueRow owner={owner} path={path} label="value" value={value} level={level} />;
  }
  const values = new Map(Object.entries(value));
  const parts = new Map(Object.entries(path.length === 1 ? (peekAt(owner.parts, path) ?? {}) : {}));
  const partsIn = (name: string) => fields.filter((field) => field.partOf === name && parts.has(field.name));
  const partRow = (part: FieldInfo, depth: number) => (
    <EditableRow
      key={part.name}
      owner={owner}
      path={[...path, ...keysOfField(part)]}
      label={nameInside(part)}
      value={parts.get(part.name)}
      field={part}
      level={depth}
    />
  );
  const names = [
    ...new Set([...fields.flatMap(({ name, partOf }) => (partOf === undefined ? name : [])), ...values.keys()]),
  ];
  return names.map((name) => {
    const fieldValue = values.get(name);
    const inside = partsIn(name);
    if (parts.size > 0 && isRotation(names) && publicName(name) !== name)
      return inside.map((part) => partRow(part, level ?? 0));
    // Vectors and scene objects show their numbers at once. Other objects show theirs only when opened.
    const isShown =
      (fieldValue instanceof RemoteValue && fieldValue.kind === 'instance') ||
      parts.has(`${name}.${REST}`) ||
      inside.some((part) => /(^|\.)x$/.test(part.name));
    return (
      <ValueRow
        key={name}
        owner={owner}
        path={[...path, name]}
        label={name}
        value={fieldValue}
        rest={parts.get(`${name}.${REST}`)}
        field={fields.find((field) => field.name === name)}
        level={level}
      >
        {isShown && inside.map((part) => partRow(part, (level ?? 0) + 1))}
      </ValueRow>
    );
  });
}
