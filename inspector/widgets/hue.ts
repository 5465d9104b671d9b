import type { CSSProperties } from 'react';

/** Hues that are easy to tell apart. Amber is left out, because it means "changed". */
export const HUES = [255, 195, 150, 350, 305, 30, 225, 120, 280, 172, 328];

/**
 * Makes a function that gives each name a hue, as the `--hue` variable, and the same one for as long as the page lives.
 */
function palette(): (name: string) => CSSProperties {
  const given = new Map<string, CSSProperties>();
  return (name) => {
    const style = given.get(name) ?? ({ '--hue': HUES[given.size % HUES.length] } as CSSProperties);
    given.set(name, style);
    return style;
  };
}

export const componentHue = palette();
export const systemHue = palette();
