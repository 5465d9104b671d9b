import { expectAccessible } from '../accessibility.js';
import { expect, test } from '../fixtures.js';

test('the accessibility check finds a fault that appears after its first scan, in a page or a frame', async ({
  page,
}) => {
  await page.setContent('<html lang="en"><title>Page</title><iframe title="Game" srcdoc="<main></main>"></iframe>');
  await expectAccessible(page);
  await page.evaluate(() => {
    document.body.insertAdjacentHTML('beforeend', '<p style="color: #eee">Faint</p>');
    frames[0].document.querySelector('main').innerHTML = '<button></button>';
  });
  await expect(expectAccessible(page)).rejects.toThrow('color-contrast');
  await expect(expectAccessible(page.frames()[1], 'main')).rejects.toThrow('button-name');
});
