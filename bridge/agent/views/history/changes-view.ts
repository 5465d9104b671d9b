import { TickscopeError } from '../../../from-runtime.js';
import type { History } from '../../../history/history.js';
import { materialise, sameValue } from '../../../history/snapshots/captured.js';
import { type DiffListener, diffEntities } from '../../../history/snapshots/diff.js';
import { type Member, resourceIn, type Snapshot, type SnapshotPlace } from '../../../history/snapshots/snapshot.js';
import { componentValue, fieldValue, nameIn, resourceCells } from '../../../history/snapshots/snapshot-reader.js';
import type { WorldOverTime } from '../../../history/world-over-time.js';
import { encodeValue } from '../../../protocol/encode-value.js';
import { quoteName } from '../../../protocol/query/tokenize.js';
import type { ComponentInfo, ViewParams, ViewResult } from '../../../protocol/views.js';
import type { Work } from '../../job.js';
import { Labels } from '../labels.js';
import { causeOf } from './writes-view.js';

type Params = ViewParams<'changes'>;
type Result = ViewResult<'changes'>;
type Group = Result['groups'][number];

const KINDS = ['spawned', 'despawned', 'moved', 'values', 'resource'];

/** The numbers of the two moments to compare. */
export function spanOf(history: History, params: Params): [number, number] {
  const { moments } = history.log;
  const to = history.resolve(params);
  const { frame } = moments.at(to);
  if (params.from !== undefined) return [history.resolve({ frame: params.from }), to];
  if (params.step) return [history.resolve({ moment: Math.max(0, to - 1) }), to];
  if (params.system === undefined) return [frame === 0 ? moments.first : history.resolve({ frame: frame - 1 }), to];
  for (let i = moments.search((moment) => moment.frame >= frame); i <= to; i++) {
    const { system } = moments.at(i);
    if (system?.id === params.system || system?.name === params.system) return [history.resolve({ moment: i - 1 }), i];
  }
  const why = moments.at(to).source === 'unknown' ? 'recording was thinned there' : 'it has not run in that frame';
  throw new TickscopeError('not-recorded', `Frame ${frame} has nothing for that system: ${why}.`);
}

function valueIn(info: ComponentInfo, field: number, cell: unknown): unknown {
  const value =
    info.kind === 'relation'
      ? componentValue(info, [cell])
      : info.fields[field]
        ? fieldValue(info.fields[field], cell)
        : materialise(cell);
  return encodeValue(value, 4);
}

/** Counts every difference, and describes only those on the page that is wanted. */
class Tally implements DiffListener {
  readonly groups = new Map<string, Group>();
  readonly entries: Result['entries'] = [];
  private readonly params: Params;
  private readonly byMember = new Map<Member, Group[]>();

  constructor(params: Params) {
    this.params = params;
  }

  moved(entity: number, before: SnapshotPlace | undefined, after: SnapshotPlace | undefined): void {
    const kind = before === undefined ? 'spawned' : after === undefined ? 'despawned' : 'moved';
    if (!this.count(this.group(kind, kind))) return;
    const [had, has] = [before, after].map((place) => place && [...place.table.shape.members.keys()]);
    const { table, row } = (after ?? before) as SnapshotPlace;
    this.entries.push({ id: String(entity), name: nameIn(table, row), before: had, after: has });
  }

  readonly changed: DiffListener['changed'] = (entity, member, field, before, after, table, row) => {
    const { info } = member;
    let groups = this.byMember.get(member);
    if (groups === undefined) {
      groups = [];
      this.byMember.set(member, groups);
    }
    groups[field] ??= this.fieldGroup('values', info, field);
    if (!this.count(groups[field])) return;
    this.entries.push({
      id: String(entity),
      name: nameIn(table, row),
      before: valueIn(info, field, before),
      after: valueIn(info, field, after),
    });
  };

  resources(before: Snapshot, after: Snapshot): void {
    const infos = new Map([...before.resources, ...after.resources].map(({ info }) => [info.name, info]));
    for (const info of infos.values()) {
      const [a, b] = [before, after].map((snapshot) => {
        const resource = resourceIn(snapshot, info.name);
        return resource && resourceCells(resource);
      });
      for (let field = 0; field < ((a ?? b)?.length ?? 0); field++) {
        if ((a && b && sameValue(a[field], b[field])) || !this.count(this.fieldGroup('resource', info, field)))
          continue;
        this.entries.push({
          id: null,
          name: info.name,
          before: a && valueIn(info, field, a[field]),
          after: b && valueIn(info, field, b[field]),
        });
      }
    }
  }

  private fieldGroup(kind: string, info: ComponentInfo, index: number): Group {
    const field = info.kind === 'relation' ? undefined : info.fields[index]?.name;
    const path = [info.name, ...(field === undefined ? [] : [field])].map(quoteName).join('.');
    return Object.assign(
      this.group(kind, kind === 'resource' ? `resource ${path}` : field === undefined ? `(${path}, *)` : path),
      { component: info.name, field },
    );
  }

  private group(kind: string, key: string): Group {
    const group = this.groups.get(key) ?? { key, kind, count: 0 };
    this.groups.set(key, group);
    return group;
  }

  /** Returns whether this one is on the page. */
  private count(group: Group): boolean {
    const { group: wanted, offset, limit } = this.params;
    return group.count++ >= offset && group.key === wanted && this.entries.length < limit;
  }
}

/** What differs between two moments: the size of each group, and one page of one of them. */
export function* readChanges(time: WorldOverTime, params: Params): Work<Result> {
  const history = time.requireHistory();
  const [from, to] = spanOf(history, params);
  const [before, after] = [history.at(from), history.at(to)];
  const tally = new Tally(params);
  yield* diffEntities(before.snapshot, after.snapshot, tally);
  tally.resources(before.snapshot, after.snapshot);
  const groups = [...tally.groups.values()].sort(
    (a, b) => KINDS.indexOf(a.kind) - KINDS.indexOf(b.kind) || (a.key < b.key ? -1 : 1),
  );
  const [earlier, later] = [before, after].map(({ snapshot }) => new Labels(time.readerOf(snapshot)));
  const entries = tally.entries.map((entry) => {
    if (entry.id === null || entry.name) return entry;
    return { ...entry, label: later.named(Number(entry.id)).label ?? earlier.named(Number(entry.id)).label };
  });
  return { from: { frame: before.frame, moment: from }, to: causeOf(after, to), groups, entries };
}
