import { type DragEvent, useEffect, useState } from 'react';
import { openRecording } from '../recording/files.js';

/** Covers the page while a file is dragged over it, so that the Game panel's iframe does not take the drop. */
export function DropZone() {
  const [active, setActive] = useState(false);
  useEffect(() => {
    const enter = ({ dataTransfer }: globalThis.DragEvent) => dataTransfer?.types.includes('Files') && setActive(true);
    addEventListener('dragenter', enter);
    return () => removeEventListener('dragenter', enter);
  }, []);
  if (!active) return null;
  const drop = (event: DragEvent) => {
    event.preventDefault();
    setActive(false);
    const [file] = event.dataTransfer.files;
    if (file) openRecording(file);
  };
  return (
    <section
      className="drop-zone"
      aria-label="Drop a recording"
      onDragOver={(event) => event.preventDefault()}
      onDragLeave={() => setActive(false)}
      onDrop={drop}
    >
      Drop a .tickscope recording to open it
    </section>
  );
}
