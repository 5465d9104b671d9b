import { type FormEvent, useState } from 'react';
import { Segments } from '../../widgets/segments.js';
import type { ChangesModel } from './use-changes-model.js';

function SpanForm({ from, to, compare }: { from: number; to: number; compare: ChangesModel['compareFrames'] }) {
  const [fault, setFault] = useState<string>();
  const submit = (event: FormEvent<HTMLFormElement>) => {
    event.preventDefault();
    const form = new FormData(event.currentTarget);
    try {
      compare(String(form.get('from')), String(form.get('to')));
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
export function SpanPicker({ model: { span, chooseSpanKind, compareFrames } }: { model: ChangesModel }) {
  const choices = [
    ['step', 'Last system'],
    ['frame', 'This frame'],
    ['span', 'Between frames'],
    ...(span.kind === 'system' ? [['system', span.name] as const] : []),
  ] as const;
  return (
    <>
      <Segments choices={choices} chosen={span.kind} choose={chooseSpanKind} />
      {span.kind === 'span' && (
        <SpanForm key={`${span.from} ${span.to}`} from={span.from} to={span.to} compare={compareFrames} />
      )}
    </>
  );
}
