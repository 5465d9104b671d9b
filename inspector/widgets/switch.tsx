import './switch.css';

interface Props {
  label: string;
  on: boolean;
  /** Why it cannot be used, if it cannot. */
  whyDisabled?: string | undefined;
  toggle(): void;
}

export function Switch({ label, on, whyDisabled, toggle }: Props) {
  return (
    <button
      type="button"
      role="switch"
      className="switch"
      aria-label={label}
      aria-checked={on}
      title={whyDisabled}
      disabled={whyDisabled !== undefined}
      onClick={toggle}
    />
  );
}
