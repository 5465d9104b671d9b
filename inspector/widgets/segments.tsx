import './segments.css';

/** A row of buttons of which one is on. */
export function Segments<Key extends string>({
  choices,
  chosen,
  choose,
}: {
  choices: readonly (readonly [Key, string])[];
  chosen: Key;
  choose: (key: NoInfer<Key>) => void;
}) {
  return (
    <div className="segments">
      {choices.map(([key, label]) => (
        <button key={key} type="button" className="button" aria-pressed={key === chosen} onClick={() => choose(key)}>
          {label}
        </button>
      ))}
    </div>
  );
}
