import { type ComponentProps, useRef, useState } from 'react';

interface Props extends ComponentProps<'input'> {
  /** `merge` is false for the first write since the control was taken hold of. */
  write(text: string, merge: boolean): Promise<unknown>;
}

/** A slider or colour picker for a live value. It keeps the user's position until the game has answered, so that it never snaps back. */
export function SlidingInput({ write, value, ...rest }: Props) {
  const [held, setHeld] = useState<string>();
  const sliding = useRef(false);
  const release = () => {
    sliding.current = false;
  };
  const slide = async (text: string) => {
    const merge = sliding.current;
    sliding.current = true;
    setHeld(text);
    await write(text, merge);
    setHeld((latest) => (latest === text ? undefined : latest));
  };
  return (
    <input
      {...rest}
      value={held ?? value}
      onPointerDown={release}
      onBlur={release}
      onChange={({ target }) => slide(target.value)}
    />
  );
}
