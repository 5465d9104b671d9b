import type { SceneEntry } from './scenes.js';

/** Fills `nav` with a button for each scene. Returns the function that marks one as showing. */
export function createPicker(
  nav: HTMLElement,
  scenes: readonly SceneEntry[],
  choose: (name: string) => void,
): (name: string) => void {
  const buttons = scenes.map(({ name, title }) => {
    const button = Object.assign(document.createElement('button'), { type: 'button', name, textContent: title });
    button.addEventListener('click', ({ detail }) => {
      // After a click with the pointer, Space and Enter belong to the game.
      if (detail > 0) button.blur();
      choose(name);
    });
    return button;
  });
  nav.replaceChildren(...buttons);
  return (name) => {
    for (const button of buttons) button.ariaPressed = String(button.name === name);
  };
}
