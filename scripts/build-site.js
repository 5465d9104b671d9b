import './build.js';
import { cpSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from './run.js';

const SITE = join(ROOT, 'site');

/** The hub sends its policy as a header, which a static host cannot be asked to do. */
const POLICY = [
  "default-src 'self'",
  "style-src 'self' 'unsafe-inline'",
  "img-src 'self' data:",
  "frame-src 'self' http://localhost:* http://127.0.0.1:* https://localhost:* https://127.0.0.1:*",
  "base-uri 'none'",
].join('; ');

const MARKS = `<meta name="tickscope-site" content="static" />
    <meta http-equiv="Content-Security-Policy" content="${POLICY}" />
    `;

rmSync(SITE, { recursive: true, force: true });
cpSync(join(ROOT, 'dist', 'dashboard'), SITE, { recursive: true });
const page = join(SITE, 'index.html');
writeFileSync(page, readFileSync(page, 'utf8').replace('<title>', `${MARKS}<title>`));
// Without this, GitHub Pages leaves out files whose names begin with an underscore.
writeFileSync(join(SITE, '.nojekyll'), '');
console.log(`The site is in ${SITE}. Put that folder on any web server, under any path.`);
