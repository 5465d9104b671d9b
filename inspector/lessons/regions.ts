const REGION = /^([ \t]*)\/\/ #region (\S+)\r?\n(.*?)\r?\n[ \t]*\/\/ #endregion/gms;

/** The text between each `// #region name` and its `// #endregion`, by name, with the indent of the marker removed. */
export function regionsOf(source: string): Map<string, string> {
  return new Map(
    [...source.matchAll(REGION)].map(([, indent, name, body]) => [
      name,
      body.replace(new RegExp(`^${indent}`, 'gm'), ''),
    ]),
  );
}
