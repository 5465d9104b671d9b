import './code-block.css';
import { Copy } from 'lucide-react';
import { showBriefly, showError } from '../state/actions/notices.js';
import { IconButton } from './icon-button.js';

async function copy(code: string): Promise<void> {
  // A page that another machine opens without HTTPS has no clipboard.
  if (!navigator.clipboard) throw new Error('This page may not copy. Select the code, and copy it by hand.');
  await navigator.clipboard.writeText(code);
  showBriefly('Copied the code.');
}

/** Code for the user's own project, with a button that copies it. */
export function CodeBlock({ code }: { code: string }) {
  return (
    <div className="code-block">
      <pre className="mono">{code}</pre>
      <IconButton label="Copy the code" icon={Copy} onClick={() => copy(code).catch(showError)} />
    </div>
  );
}
