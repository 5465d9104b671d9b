import './ways-to-attach.css';
import { DEFAULT_PORT, GAME_PATH } from '../../../bridge/protocol/constants.js';
import { CodeBlock } from '../../widgets/code-block.js';

const isDefaultHub = location.port === String(DEFAULT_PORT);
const isInVite = location.pathname.includes('/__tickscope/');
const gameUrl = new URL(`.${GAME_PATH}`, location.href).href.replace(/^http/, 'ws');

const WAYS = [
  {
    text: isInVite
      ? "In the Vite config, and then open the game's page:"
      : "In a game's Vite config, with tickscope from 'tickscope/vite'. Vite then prints a dashboard's address:",
    code: 'plugins: [tickscope({ auto: true })]',
  },
  {
    text: 'For a game in Node:',
    code: `${isDefaultHub ? '' : `TICKSCOPE_URL=${gameUrl} `}node --import tickscope/register game.js`,
  },
  {
    text: 'Or by hand, with any bundler:',
    code: `import { inspect } from 'tickscope/agent';\ninspect(world${isDefaultHub || isInVite ? '' : `, { url: '${gameUrl}' }`});`,
  },
];

/** The lines that bring a game to the dashboard, the easiest first. */
export function WaysToAttach() {
  return (
    <ul className="ways-to-attach" aria-label="Ways to attach a game">
      {WAYS.map(({ text, code }) => (
        <li key={code}>
          <p className="muted">{text}</p>
          <CodeBlock code={code} />
        </li>
      ))}
    </ul>
  );
}
