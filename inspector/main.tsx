import './app/theme.css';
import './app/base.css';
import { createRoot } from 'react-dom/client';
import { App } from './app/app.js';
import { startLessons } from './lessons/open-lesson.js';
import { syncWithAddress } from './state/address.js';
import { connectToHub } from './state/connections.js';
import { syncLiveState } from './state/live.js';
import { DEMO_PAGE, isStaticSite } from './state/site.js';
import { syncFoundSystems } from './state/systems/found-systems.js';

// With no hub to bring a game, the static site opens on the demos.
if (isStaticSite() && location.hash === '') history.replaceState(null, '', `#game=${DEMO_PAGE}&query=Position`);
syncWithAddress();
syncLiveState();
syncFoundSystems();
startLessons();
if (!isStaticSite()) connectToHub();
createRoot(document.getElementById('root') as HTMLElement).render(<App />);
