import { describeValue, didYouMean, isPlainObject, TickscopeError } from '../from-runtime.js';

export interface AutoOptions {
  /** Files that run as they are written, as patterns from the project's root, such as `['src/ui/**']`. */
  exclude?: readonly string[];
  /** Variables that are neither shown nor rewound, by name, such as `['music', 'cache']`. */
  ignore?: readonly string[];
  /** What a world is called whose variable says nothing, as `world` does. Default: the project's name. */
  name?: string;
  /** As for `inspect`. */
  history?: boolean | { megabytes?: number; everySystem?: boolean; ignore?: readonly string[] };
  /** Starts the game paused, so that its first frame can be stepped through. */
  paused?: boolean;
}

const isNames = (value: unknown) => Array.isArray(value) && value.every((each) => typeof each === 'string' && each);

const RULES: Record<keyof AutoOptions, readonly [(value: unknown) => boolean, string]> = {
  exclude: [isNames, "a list of patterns, such as ['src/ui/**']"],
  ignore: [isNames, "a list of names, such as ['music']"],
  name: [
    (value) => typeof value === 'string' && value.length > 0 && value.length <= 180,
    'text of 1 to 180 characters',
  ],
  history: [(value) => typeof value === 'boolean' || isPlainObject(value), 'true, false or an object'],
  paused: [(value) => typeof value === 'boolean', 'true or false'],
};

/** Throws unless the options make sense. `where` says where the user wrote them. */
export function checkAutoOptions(options: unknown, where: string): AutoOptions {
  const refuse = (cause: string) => new TickscopeError('bad-argument', `${where} ${cause}`);
  if (!isPlainObject(options)) throw refuse(`takes true or an object of options, not ${describeValue(options)}.`);
  for (const [name, value] of Object.entries(options)) {
    if (!Object.hasOwn(RULES, name))
      throw refuse(`has no option ${describeValue(name)}.${didYouMean(name, Object.keys(RULES))}`);
    const [test, wanted] = RULES[name as keyof AutoOptions];
    if (value !== undefined && !test(value)) throw refuse(`takes as ${name} ${wanted}, not ${describeValue(value)}.`);
  }
  return options;
}
