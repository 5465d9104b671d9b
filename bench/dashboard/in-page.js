// Each of these runs inside the dashboard's page.

/** Notes when the table first has a row with values. */
export function noteFirstRows() {
  new MutationObserver((_, observer) => {
    if (!document.querySelector('[data-panel="entities"] tbody .value-cell')) return;
    window.firstRows = performance.now();
    observer.disconnect();
  }).observe(document, { childList: true, subtree: true });
}

/** How many times a second the first value in the table changes. */
export async function refreshRate(ms) {
  const read = () => document.querySelector('[data-panel="entities"] tbody .value-cell').textContent;
  let changes = 0;
  for (let shown = read(), end = performance.now() + ms; performance.now() < end; ) {
    await new Promise(requestAnimationFrame);
    if (read() !== shown) changes++;
    shown = read();
  }
  return (changes * 1000) / ms;
}

/** Resolves `window.confirmed` with the time from the next Enter to the display frame in which the table shows `text`. */
export function timeNextEdit(text) {
  const shows = () =>
    [...document.querySelectorAll('[data-panel="entities"] tbody tr:first-child .value-cell')].some(
      (cell) => cell.textContent === text,
    );
  window.confirmed = new Promise((resolve) => {
    const onKey = async ({ timeStamp }) => {
      do await new Promise(requestAnimationFrame);
      while (!shows());
      resolve(performance.now() - timeStamp);
    };
    addEventListener('keydown', onKey, { once: true, capture: true });
  });
}
