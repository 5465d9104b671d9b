// The words in which the dashboard and the command line report what was found in a game's source.

const PARTS = new Map([
  ['dispatcher', 'Dispatcher: it runs systems, and its own writes are outside any'],
  ['inline', 'Helper: it counts as part of the function that calls it'],
  ['setup', 'Set-up: nothing that it calls is a system'],
]);

/** What a function that is no system was taken for. */
export const describePart = (part: string) => PARTS.get(part) ?? part;

const STATES = new Map([
  ['recorded', 'Recorded'],
  ['once a frame', 'Recorded once a frame'],
  ['left out', 'Left out'],
]);

/** Whether a variable is recorded, and why not. */
export const describeVariable = ({ state, why }: { state: string; why?: string | undefined }) =>
  `${STATES.get(state) ?? state}${why ? `: ${why}` : ''}`;

export const describeLoop = (loop: string | null) => (loop === null ? 'None seen yet' : `Driven by ${loop}`);
