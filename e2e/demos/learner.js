import { expect } from '@playwright/test';

/** The Lesson panel's controls, and what a learner does in the other panels. */
export class Learner {
  constructor(dashboard) {
    this.dashboard = dashboard;
    this.page = dashboard.page;
    this.current = this.page.getByRole('list', { name: 'Steps' }).locator('[aria-current=step]');
    this.list = this.page.getByRole('region', { name: 'Lessons', exact: true });
    this.source = this.page.getByRole('region', { name: 'Source' }).locator('pre');
  }

  async start(title) {
    await this.dashboard.button('Lessons').click();
    await this.list.getByText(title, { exact: true }).click();
    await expect(this.current).toBeVisible();
  }

  /** Waits until the current step has been checked from scratch, and expects that just `ticked` steps are ticked. */
  async staysAt(ticked) {
    await this.page.waitForFunction((count) => {
      const [ticks, task] = [
        document.querySelectorAll('.steps [aria-label=Done]'),
        document.querySelector('[data-failed-checks]'),
      ];
      return ticks.length > count || (ticks.length === count && task !== null);
    }, ticked);
    const state = await this.page.evaluate(async () => {
      const task = document.querySelector('[data-failed-checks]');
      // The check under way may have begun before the last action, so it takes the one after.
      const enough = Number(task?.dataset.failedChecks) + 2;
      while (task?.isConnected && task.dataset.failedChecks < enough) await new Promise(requestAnimationFrame);
      const ticks = document.querySelectorAll('.steps [aria-label=Done]');
      return { ticked: ticks.length, fault: task?.querySelector('[role=alert]')?.textContent };
    });
    expect(state).toEqual({ ticked, fault: undefined });
  }

  async select(name, table) {
    await this.dashboard.row(name, table).getByText(name, { exact: true }).click();
    await this.hasSelected(name);
  }

  hasSelected(name) {
    return expect(this.page.locator('[data-panel=entity]').getByRole('heading', { level: 2 })).toContainText(name);
  }

  async goTo(name) {
    await this.page.getByRole('heading', { name: 'Tickscope' }).click();
    await this.page.keyboard.press('g');
    await this.dashboard.choose(name);
    await this.hasSelected(name);
  }

  /** Clicks the picture at a place in the units of `Position`. */
  async clickPicture(x, y) {
    const layer = this.dashboard.button('Select what is here');
    const { width, height } = await layer.boundingBox();
    const scale = Math.min((width - 16) / 100, (height - 16) / 50);
    await layer.click({ position: { x: width / 2 + (x - 50) * scale, y: height / 2 + (y - 25) * scale } });
  }

  async ask(query) {
    await this.dashboard.query.fill(query);
    await this.dashboard.query.blur();
  }

  async press(...buttons) {
    for (const name of buttons) await this.dashboard.button(name).click();
  }

  resume() {
    return this.page.getByRole('button', { name: /^Resume/ }).click();
  }

  async toggle(...systems) {
    for (const name of systems) {
      const control = this.page.getByRole('switch', { name, exact: true });
      const wasOn = await control.isChecked();
      await control.click();
      await expect(control).toBeChecked({ checked: !wasOn });
    }
  }

  selectSystem(name) {
    return this.page.getByRole('listitem', { name, exact: true }).getByRole('button', { name }).click();
  }
}
