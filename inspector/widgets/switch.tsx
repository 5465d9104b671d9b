import './switch.css';

interface Props {
  label: string;
  on: boolean;
  /** Why it cannot be used, if it cannot. */
  lack?: string | undefined;
  toggle(): void;
}

export function Switch({ label, on, lack, toggle }: Props) {
  return (
    <button
      type="button"
      role="switch"
      className="switch"
      aria-label={label}
      aria-checked={on}
      title={lack}
      disabled={lack !== undefined}
      onClick={toggle}
    />
  );
}
