import { expect } from '@playwright/test';

/** By lesson, what a learner does for each step: first a `wrong` action, if any, and then the `right` one. */
export function walksOf(learner) {
  const { dashboard, page } = learner;
  const add = async (name, component) => {
    await learner.goTo(name);
    await dashboard.addComponent(component);
  };
  const asks = (wrong, right) => ({ wrong: () => learner.ask(wrong), right: () => learner.ask(right) });
  const monitor = async (query) => {
    await learner.press('Monitor');
    await page.getByRole('dialog').getByRole('textbox').fill(query);
    await page.keyboard.press('Enter');
  };
  return {
    'Entities and components': [
      { wrong: () => learner.select('Ball'), right: () => learner.clickPicture(20, 32) },
      { wrong: () => dashboard.edit('Position.x', '70'), right: () => dashboard.edit('Position.x', '80') },
      { wrong: () => dashboard.addComponent('Velocity'), right: () => dashboard.edit('Velocity.x', '10') },
      {
        wrong: async () => {
          await learner.select('Ball');
          await dashboard.edit('Velocity.x', '0');
        },
        right: () => learner.press('Remove Velocity'),
      },
      {
        wrong: async () => {
          await dashboard.use('Spawn', 'An empty entity');
          await learner.hasSelected('Entity');
          await dashboard.addComponent('Position');
        },
        right: () => dashboard.addComponent('Look'),
      },
    ],
    'Systems and their order': [
      { wrong: () => learner.selectSystem('move'), right: () => learner.press('Step one system') },
      { right: () => learner.press('Step one system') },
      { wrong: () => learner.press('Step one frame'), right: () => learner.resume() },
      { wrong: () => learner.toggle('move', 'fall'), right: () => learner.toggle('move') },
      { wrong: () => learner.toggle('fall', 'bounceFirst'), right: () => learner.toggle('bounce') },
    ],
    Queries: [
      asks('Health', 'Sway'),
      asks('Sway, !', '!Frozen, Position, Sway'),
      asks('Enemy, Pet', 'Pet || Enemy'),
      asks('Health.hp > 50', 'Health.hp < 50'),
      {
        wrong: async () => {
          await learner.clickPicture(50, 32);
          await learner.press('Remove Enemy');
        },
        right: () => learner.press('Remove Frozen'),
      },
    ],
    Archetypes: [
      { wrong: () => dashboard.open('Hierarchy'), right: () => dashboard.open('Archetypes') },
      { wrong: () => add('Ant', 'Wet'), right: () => add('Bee', 'Burning') },
      { right: () => add('Cat', 'Burning') },
      { wrong: () => dashboard.edit('Health.hp', '5'), right: () => learner.press('Step one frame') },
      { wrong: () => add('Bee', 'Wet'), right: () => learner.press('Step one frame') },
    ],
    'Monitors and observers': [
      { wrong: () => learner.select('Hut'), right: () => dashboard.addComponent('Burning') },
      { wrong: () => monitor('Walls'), right: () => monitor('Burning') },
      { right: () => add('Barn', 'Burning') },
      { wrong: () => learner.press('Remove Burning'), right: () => learner.press('Undo', 'Undo') },
      {
        wrong: async () => {
          await learner.goTo('Mill');
          await learner.press('Despawn');
        },
        right: async () => {
          await learner.press('Undo');
          await dashboard.edit('Walls.strength', '0');
        },
      },
    ],
    Relations: [
      { right: () => dashboard.open('Hierarchy') },
      {
        wrong: async () => {
          for (const name of ['Sun', 'Earth']) await dashboard.row(name, 'Hierarchy').getByRole('button').click();
        },
        right: () => dashboard.row('Moon', 'Hierarchy').dragTo(dashboard.row('Mars', 'Hierarchy')),
      },
      {
        wrong: async () => {
          await learner.goTo('Probe');
          await dashboard.use('Add component', 'Watches', 'Earth');
        },
        right: () => dashboard.use('Add component', 'Watches', 'Moon'),
      },
      {
        wrong: () => learner.ask('(ChildOf, *)'),
        right: async () => {
          await learner.ask('');
          await learner.ask(`(ChildOf, ${await dashboard.row('Sun').getByRole('cell').first().innerText()})`);
        },
      },
      {
        wrong: async () => {
          await learner.goTo('Sun');
          await learner.press('Despawn');
        },
        right: async () => {
          await learner.press('Undo');
          await learner.goTo('Mars');
          await learner.press('Despawn');
        },
      },
    ],
    'Stepping and rewinding': [
      { wrong: () => learner.press('Step one frame', 'Step one frame'), right: () => learner.press('Step one frame') },
      {
        wrong: async () => {
          await learner.ask('Hull.hp < 100');
          await learner.press('Break when true');
        },
        right: () => learner.resume(),
      },
      {
        wrong: () => learner.press('History of Position.x', 'History of Position.x'),
        right: () => learner.press('History of Hull.hp'),
      },
      { right: () => learner.press('Back one frame') },
      { wrong: () => dashboard.edit('Position.y', '10'), right: () => learner.resume() },
    ],
    'Bug hunt': [
      { wrong: () => learner.press('Step one frame'), right: () => learner.resume() },
      {
        wrong: () => learner.select('Dex'),
        right: async () => {
          await learner.ask('isnan(*)');
          await expect(dashboard.rows()).toHaveCount(1);
          await learner.select('Cleo');
        },
      },
      {
        wrong: async () => {
          await dashboard.use('More for this query', 'Find the first match in history');
          await expect(dashboard.clock).toContainText('behind');
          await learner.selectSystem('move');
        },
        right: () => learner.selectSystem('steer'),
      },
      {
        wrong: async () => {
          await learner.press('Back one system');
          await expect(dashboard.field('Velocity.y')).not.toHaveValue('NaN');
          await dashboard.edit('Wave.length', '8');
        },
        right: () => learner.resume(),
      },
      { wrong: () => learner.clickPicture(12, 39), right: () => dashboard.addComponent('Powered') },
      { wrong: () => learner.selectSystem('move'), right: () => learner.selectSystem('carry') },
      { wrong: () => learner.toggle('carry'), right: () => learner.toggle('spare') },
    ],
  };
}
