import './app/theme.css';
import './app/base.css';
import { createRoot } from 'react-dom/client';
import { App } from './app/app.js';
import { followAddress } from './state/address.js';
import { connectToHub } from './state/connections.js';
import { followWorld } from './state/live.js';

followAddress();
followWorld();
connectToHub();
createRoot(document.getElementById('root') as HTMLElement).render(<App />);
