const OF_ADAPTERS = ['resources', 'links', 'components', 'quiet'];
const OF_INSPECT = ['name', 'url', 'paused', 'readOnly', 'history', 'port', 'allowOrigins', 'pick', 'highlight'];
const OF_HISTORY = ['ignore', 'megabytes', 'everySystem'];

const warned = new Set<string>();

function placeOf(option: string, caller: string): string | undefined {
  if (OF_HISTORY.includes(option)) return `inspect(world, { history: { ${option} } })`;
  if (caller !== 'inspect') return OF_INSPECT.includes(option) ? `inspect(${caller}(…), { ${option} })` : undefined;
  const adapters =
    option === 'components' ? 'fromBitecs() or fromKoota()' : 'fromBitecs(), fromKoota() or fromMiniplex()';
  return OF_ADAPTERS.includes(option) ? `the options of ${adapters}` : undefined;
}

/**
 * Warns about options that were passed to `inspect` or to an adapter but belong elsewhere. Each warning is given once.
 */
export function warnOfMisplacedOptions(caller: string, options: object): void {
  for (const [option, value] of Object.entries(options)) {
    const place = value === undefined ? undefined : placeOf(option, caller);
    if (place === undefined || warned.has(`${caller} ${option}`)) continue;
    warned.add(`${caller} ${option}`);
    console.warn(`Tickscope: ${caller}() ignores the option "${option}". It belongs in ${place}.`);
  }
}
