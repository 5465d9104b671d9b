import './app.css';
import { X } from 'lucide-react';
import { useEffect } from 'react';
import { dismissNotice } from '../state/actions/notices.js';
import { useStore } from '../state/store.js';
import { useTasks } from '../state/tasks.js';
import { IconButton } from '../widgets/icon-button.js';
import { Dock } from './dock/dock.js';
import { DropZone } from './drop-zone.js';
import { NoticeBanner } from './notice-banner.js';
import { Overlay } from './overlay/overlay.js';
import { onShortcut } from './shortcuts.js';
import { StopBanner } from './stop-banner.js';
import { Toolbar } from './toolbar/toolbar.js';

function Notices() {
  const notice = useStore((state) => state.notice);
  const tasks = useTasks((state) => state.tasks);
  return (
    <div className="notices">
      {tasks.map(({ id, label, share, cancel }) => (
        <section key={id} className="notice task" aria-label={label}>
          <span>{label}</span>
          <progress aria-label={label} value={share} />
          <button type="button" className="button" onClick={cancel}>
            Cancel
          </button>
        </section>
      ))}
      {notice && (
        <div className="notice" role={notice.isFault ? 'alert' : 'status'}>
          <span className="grow">{notice.text}</span>
          <IconButton label="Dismiss" icon={X} onClick={dismissNotice} />
        </div>
      )}
    </div>
  );
}

export function App() {
  const layoutResets = useStore((state) => state.layoutResets);
  useEffect(() => {
    addEventListener('keydown', onShortcut);
    return () => removeEventListener('keydown', onShortcut);
  }, []);
  return (
    <div className="app">
      <DropZone />
      <Toolbar />
      <StopBanner />
      <NoticeBanner />
      <main>
        <Dock resets={layoutResets} />
      </main>
      <Notices />
      <Overlay />
    </div>
  );
}
