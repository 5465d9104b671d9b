import './app.css';
import { X } from 'lucide-react';
import { useStore } from '../state/store.js';
import { Dock } from './dock.js';
import { DropZone } from './drop-zone.js';
import { StopBanner } from './stop-banner.js';
import { Toolbar } from './toolbar.js';

function Notice() {
  const notice = useStore((state) => state.notice);
  if (notice === undefined) return null;
  return (
    <div className="notice" role="alert">
      <span className="grow">{notice}</span>
      <button
        type="button"
        className="icon-button"
        aria-label="Dismiss"
        onClick={() => useStore.setState({ notice: undefined })}
      >
        <X size={14} />
      </button>
    </div>
  );
}

export function App() {
  return (
    <div className="app">
      <DropZone />
      <Toolbar />
      <StopBanner />
      <main>
        <Dock />
      </main>
      <Notice />
    </div>
  );
}
