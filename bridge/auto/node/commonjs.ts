import Module from 'node:module';
import type { AutoOptions } from '../options.js';
import { exposeOldBitecs } from '../transform/old-bitecs.js';
import { Project } from '../transform/project.js';
import { warn } from './warn.js';

interface Compiler {
  _compile(this: unknown, text: string, path: string, format?: string): unknown;
}

/** Transforms the game's CommonJS files, which Node's module hooks do not see. */
export function transformCommonJs(root: string, options: AutoOptions): void {
  const prototype = Module.prototype as unknown as Compiler;
  const compile = prototype._compile;
  const project = new Project(root, options, warn);
  const changed = (text: string, path: string) =>
    project.has(path)
      ? project.transform(text, { file: project.fileAt(path), addressOf: (name) => name, isCommonJs: true })?.code
      : exposeOldBitecs(text);
  prototype._compile = function (text, path, format) {
    // A file that does not say which kind it is comes here first, also if it is an ES module.
    const isModule = format === 'module' || (format === undefined && /^\s*(import\s*[\w{*'"]|export\s)/m.test(text));
    return compile.call(this, (isModule ? undefined : changed(text, path)) ?? text, path, format);
  };
}
