import { createPicker } from './picker.js';
import { SceneSwitcher } from './scene-switcher.js';
import { SCENES } from './scenes.js';

const stage = document.querySelector('#stage') as HTMLElement;
const nav = document.querySelector('#scenes') as HTMLElement;

function showDemos(): void {
  const switcher = new SceneSwitcher(stage, SCENES);
  const markShowing = createPicker(nav, SCENES, (name) => {
    const url = new URL(location.href);
    url.searchParams.set('scene', name);
    // A new entry would also join the history of a dashboard that embeds this page.
    history.replaceState(null, '', url);
    showAddressed();
  });

  function showAddressed(): void {
    const params = new URLSearchParams(location.search);
    const name = params.get('scene') ?? SCENES[0].name;
    document.title = `${SCENES.find((scene) => scene.name === name)?.title ?? 'Demos'} · Tickscope`;
    markShowing(name);
    void switcher.show(name, params);
  }
  showAddressed();
}

/** The dashboard chooses among lessons, so their page has no picker. */
function showLesson(name: string): void {
  nav.remove();
  document.title = 'Lesson · Tickscope';
  const load = async () => ({ default: await (await import('./classroom/scene.js')).lessonScene(name) });
  void new SceneSwitcher(stage, [{ name, title: name, load }]).show(name, new URLSearchParams(location.search));
}

const lesson = new URLSearchParams(location.search).get('lesson');
if (lesson === null) showDemos();
else showLesson(lesson);
