import { type ComponentProps, useRef, useState } from 'react';

interface Props extends ComponentProps<'input'> {
  /** `merge` is false for the first write of a drag, and true for the rest. */
  write(text: string, merge: boolean): Promise<unknown>;
}

/**
 * A slider or colour picker for a live value. It keeps the user's position until the game has answered, so that it
 * never snaps back.
 */
export function SlidingInput({ write, value, ...rest }: Props) {
  const [draft, setDraft] = useState<string>();
  const sliding = useRef(false);
  const release = () => {
    sliding.current = false;
  };
  const slide = async (text: string) => {
    const merge = sliding.current;
    sliding.current = true;
    setDraft(text);
    await write(text, merge);
    setDraft((latest) => (latest === text ? undefined : latest));
  };
  return (
    <input
      {...rest}
      value={draft ?? value}
      onPointerDown={release}
      onBlur={release}
      onChange={({ target }) => slide(target.value)}
    />
  );
}
