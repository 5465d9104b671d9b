import { createShadowHost, html } from '../dock-view.js';

/** It lies left of the dock's button, and over the dock. */
const STYLE = `
  div {
    position: fixed; z-index: 99999; right: 48px; bottom: 10px; box-sizing: border-box;
    max-width: min(380px, 100vw - 58px); padding: 10px 12px; text-align: right;
    font: 12px/18px system-ui, sans-serif; color: var(--text); background: var(--surface);
    border: 1px solid #f5b35c; border-radius: 8px; box-shadow: 0 2px 16px #0006;
  }
  p { margin: 0 0 8px; text-align: left; overflow-wrap: anywhere; }
  button { margin-left: 6px; padding: 3px 10px; border: 1px solid var(--muted); }
  button:hover { background: var(--hover); }`;

/** Asks whether to reload. It takes no focus, since the game's keys would then press its buttons. */
export class ReloadPrompt {
  private readonly text = html('p', { id: 'text', role: 'alert' });
  private readonly box: HTMLElement;

  constructor(reload: () => void) {
    const [yes, no] = [html('button', {}, 'Reload'), html('button', {}, 'Not now')];
    const attributes = { role: 'alertdialog', 'aria-label': 'Reload the game?', 'aria-describedby': 'text' };
    this.box = html('div', attributes, this.text, yes, no);
    yes.onclick = reload;
    no.onclick = () => this.hide();
    this.box.onkeydown = (event) => {
      event.stopPropagation();
      if (event.key === 'Escape') this.hide();
    };
    createShadowHost('tickscope-reload', STYLE).append(this.box);
  }

  show(text: string): void {
    this.box.hidden = false;
    this.text.textContent = text;
  }

  hide(): void {
    this.box.hidden = true;
  }
}
