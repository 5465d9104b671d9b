import { expect } from '@playwright/test';

/** The dashboard's controls, found by role and name as a user would. */
export class Dashboard {
  constructor(page) {
    this.page = page;
    this.picker = page.getByRole('combobox', { name: 'World' });
    this.clock = page.getByRole('timer');
    this.query = this.field('Query');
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

  async addComponent(name) {
    await this.button('Add component').click();
    await this.page.getByRole('combobox', { name: 'Component to add' }).fill(name);
    await this.page.getByRole('option', { name: new RegExp(`^${name}`) }).click();
  }
}
