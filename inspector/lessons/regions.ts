const REGION = /^([ \t]*)\/\/ #region (\S+)\r?\n(.*?)\r?\n[ \t]*\/\/ #endregion/gms;

/** By name, the text between each `// #region name` and its `// #endregion`, less the indent of the marker. */
export function regionsOf(source: string): Map<string, string> {
  return new Map(
    [...source.matchAll(REGION)].map(([, indent, name, body]) => [
      name,
      body.replace(new RegExp(`^${indent}`, 'gm'), ''),
    ]),
  );
}
