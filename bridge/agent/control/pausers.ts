import type { ScheduleAdapter } from '../../adapters/interface/adapter.js';

/** Whether a viewer, a breakpoint or the option `paused` holds the world. Only a viewer or detaching ends that pause. */
export const isPausedByDebugger = (schedule: ScheduleAdapter | string): boolean =>
  typeof schedule !== 'string' && (schedule.isPausedBy?.('debugger') ?? schedule.paused);

/** Whether the game has paused itself, as for a menu. */
export const isPausedByGame = (schedule: ScheduleAdapter | string): boolean =>
  typeof schedule !== 'string' && (schedule.isPausedBy?.('game') ?? false);
