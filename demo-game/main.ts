import { Director } from './director.js';
import { createPicker } from './picker.js';
import { SCENES } from './scenes.js';

const director = new Director(document.querySelector('#stage') as HTMLElement, SCENES);
const markShowing = createPicker(document.querySelector('#scenes') as HTMLElement, SCENES, (name) => {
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
  void director.show(name, params);
}

showAddressed();
