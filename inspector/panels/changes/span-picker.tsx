import { type FormEvent, useState } from 'react';
import { useLive } from '../../state/live.js';
import { type Span, useStore } from '../../state/store.js';
import { parseFrame } from '../../values/parse.js';

const choose = (span: Span) => useStore.setState({ span });

function SpanForm({ from, to }: { from: number; to: number }) {
  const [fault, setFault] = useState<string>();
  const submit = (event: FormEvent<HTMLFormElement>) => {
    event.preventDefault();
    const form = new FormData(event.currentTarget);
    try {
      choose({ kind: 'span', from: parseFrame(String(form.get('from'))), to: parseFrame(String(form.get('to'))) });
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
  const choices: [string, Span['kind'], () => Span][] = [
    ['Last system', 'step', () => ({ kind: 'step' })],
    ['This frame', 'frame', () => ({ kind: 'frame' })],
    ['Between frames', 'span', recent],
  ];
  if (span.kind === 'system') choices.push([span.name, 'system', () => span]);
  return (
    <>
      <div className="segments">
        {choices.map(([label, kind, make]) => (
          <button
            key={kind}
            type="button"
            className="button"
            aria-pressed={span.kind === kind}
            onClick={() => choose(make())}
          >
            {label}
          </button>
        ))}
      </div>
      {span.kind === 'span' && <SpanForm key={`${span.from} ${span.to}`} from={span.from} to={span.to} />}
    </>
  );
}
