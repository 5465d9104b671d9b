import { type FormEvent, useState } from 'react';
import { parseFrame } from '../../../bridge/client/parse.js';
import { chooseSpan } from '../../state/actions/history.js';
import { useLive } from '../../state/live.js';
import type { Span } from '../../state/store.js';
import { Segments } from '../../widgets/segments.js';

function SpanForm({ from, to }: { from: number; to: number }) {
  const [fault, setFault] = useState<string>();
  const submit = (event: FormEvent<HTMLFormElement>) => {
    event.preventDefault();
    const form = new FormData(event.currentTarget);
    try {
      chooseSpan({ kind: 'span', from: parseFrame(String(form.get('from'))), to: parseFrame(String(form.get('to'))) });
      setFault(undefined);
    } catch (error) {
      setFault((error as Error).message);
    }
  };
  return (
    <form className="span-form" onSubmit={submit}>
      <input name="from" className="text-box mono" aria-label="From frame" defaultValue={from} />
      <span className="muted">to</span>
      <input name="to" className="text-box mono" aria-label="To frame" defaultValue={to} />
      <button type="submit" className="button">
        Compare
      </button>
      {fault && (
        <span className="fault" role="alert">
          {fault}
        </span>
      )}
    </form>
  );
}

/** Chooses what the Changes panel compares. */
export function SpanPicker({ span }: { span: Span }) {
  const recent = (): Span => {
    const to = useLive.getState().status?.frame ?? 0;
    return { kind: 'span', from: Math.max(0, to - 10), to };
  };
  const choices = [
    ['step', 'Last system'],
    ['frame', 'This frame'],
    ['span', 'Between frames'],
    ...(span.kind === 'system' ? [['system', span.name] as const] : []),
  ] as const;
  return (
    <>
      <Segments
        choices={choices}
        chosen={span.kind}
        choose={(kind) => chooseSpan(kind === 'span' ? recent() : kind === 'system' ? span : { kind })}
      />
      {span.kind === 'span' && <SpanForm key={`${span.from} ${span.to}`} from={span.from} to={span.to} />}
    </>
  );
}
