// Node's module hooks, which run in a thread of their own.
import { readFile } from 'node:fs/promises';
import type { InitializeHook, LoadHook, ResolveHook } from 'node:module';
import { fileURLToPath } from 'node:url';
import type { LibraryName } from '../libraries/host.js';
import type { AutoOptions } from '../options.js';
import { libraryModule } from '../transform/library-module.js';
import { exposeOldBitecs } from '../transform/old-bitecs.js';
import { Project } from '../transform/project.js';
import { warn } from './warn.js';

const SCHEME = 'tickscope-library:';

let project: Project;

export const initialize: InitializeHook<{ root: string; options: AutoOptions }> = ({ root, options }) => {
  project = new Project(root, options, warn);
};

export const resolve: ResolveHook = async (specifier, context, next) => {
  if (!specifier.startsWith(SCHEME)) return next(specifier, context);
  const { url } = await next(specifier.slice(SCHEME.length), context);
  return { url: `${specifier}?${encodeURIComponent(url)}`, format: 'module', shortCircuit: true };
};

const textOf = (source: unknown) =>
  typeof source === 'string' ? source : new TextDecoder().decode(source as Uint8Array);

export const load: LoadHook = async (url, context, next) => {
  if (url.startsWith(SCHEME)) {
    const [library, real] = url.slice(SCHEME.length).split('?');
    const source = libraryModule(library as LibraryName, decodeURIComponent(real));
    return { format: 'module', source, shortCircuit: true };
  }
  const given = { ...context };
  const loaded = await next(url, context);
  // CommonJS is compiled in the game's own thread.
  if (!url.startsWith('file:') || !loaded.format?.startsWith('module') || !loaded.source) return loaded;
  const path = fileURLToPath(url);
  const text = textOf(loaded.source);
  if (!project.has(path)) return { ...loaded, source: exposeOldBitecs(text) ?? loaded.source };
  if (!/\.[cm]?[jt]sx?$/.test(path)) return loaded;
  const written = await readFile(path).then(textOf, () => text);
  const source = project.transform(written, { file: project.fileAt(path), addressOf: (name) => SCHEME + name })?.code;
  if (source === undefined) return loaded;
  // Where another loader has compiled the file, as tsx does, it is given the transformed source to compile instead.
  return written === text ? { ...loaded, source } : next(url, { ...given, source } as typeof context);
};
