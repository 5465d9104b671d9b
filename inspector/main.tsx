import './app/theme.css';
import './app/base.css';
import { createRoot } from 'react-dom/client';
import { App } from './app/app.js';
import { followLessons } from './lessons/open-lesson.js';
import { followAddress } from './state/address.js';
import { connectToHub } from './state/connections.js';
import { followWorld } from './state/live.js';
import { DEMO_PAGE, isStaticSite } from './state/site.js';

// With no hub to bring a game, the static site opens on the demos.
if (isStaticSite() && location.hash === '') history.replaceState(null, '', `#game=${DEMO_PAGE}&query=Position`);
followAddress();
followWorld();
followLessons();
if (!isStaticSite()) connectToHub();
createRoot(document.getElementById('root') as HTMLElement).render(<App />);
