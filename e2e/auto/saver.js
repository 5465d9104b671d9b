import { expect } from '@playwright/test';

const SAID = /(?<=Tickscope: ).*(?=\n)/;

/** Gives a function that edits one of a dev server's files, and gives the terminal's line about that. */
export const saver =
  ({ edit, vite }) =>
  async (file, from, to) => {
    const { length } = vite.output();
    await edit(file, from, to);
    await expect.poll(() => vite.output().slice(length), { intervals: [25] }).toMatch(SAID);
    return SAID.exec(vite.output().slice(length))[0];
  };
