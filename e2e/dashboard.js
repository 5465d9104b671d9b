import { readFileSync } from 'node:fs';
import { expect } from '@playwright/test';

/** The dashboard's controls, found by role and name as a user would. */
export class Dashboard {
  constructor(page) {
    this.page = page;
    this.picker = page.getByRole('combobox', { name: 'World' });
    this.clock = page.getByRole('timer');
    this.query = page.getByRole('combobox', { name: 'Query', exact: true });
    this.alert = page.getByRole('alert').filter({ hasText: /./ });
  }

  connected() {
    return expect(this.clock).toHaveText(/^frame/);
  }

  button(name) {
    return this.page.getByRole('button', { name, exact: true });
  }

  field(name) {
    return this.page.getByRole('textbox', { name, exact: true });
  }

  open(tab) {
    return this.page.getByRole('tab', { name: tab, exact: true }).click();
  }

  rows(table = 'Entities') {
    return this.page.getByRole('table', { name: table }).locator('tbody').getByRole('row');
  }

  row(text, table) {
    return this.rows(table).filter({ hasText: text });
  }

  async edit(name, text) {
    await this.field(name).fill(text);
    await this.field(name).press('Enter');
  }

  /** Picks an item of the menu that is open, finding it by `search`. */
  async choose(name, search = name) {
    const menu = this.page.getByRole('dialog');
    await expect(menu.getByRole('combobox')).toBeFocused();
    await menu.getByRole('combobox').fill(search);
    await menu.getByRole('option', { name }).first().click();
  }

  async use(button, ...items) {
    await this.button(button).click();
    for (const item of items) await this.choose(item);
  }

  addComponent(name) {
    return this.use('Add component', name);
  }

  async download(act) {
    const [file] = await Promise.all([this.page.waitForEvent('download'), act()]);
    return readFileSync(await file.path());
  }

  async upload(button, name, buffer) {
    const [chooser] = await Promise.all([this.page.waitForEvent('filechooser'), this.button(button).click()]);
    await chooser.setFiles({ name, mimeType: 'application/octet-stream', buffer });
  }
}
