import { TickscopeError } from '../basics/error.js';
import type { Type } from '../components/type.js';
import type { Schedule } from '../schedule/schedule.js';
import type { ScheduledSystem } from '../schedule/system.js';
import type { Signals } from '../tracking/signals.js';
import { Tracker, type TrackerNeeds } from '../tracking/tracker.js';
import type { RowFilter } from './selection.js';

interface Needs extends TrackerNeeds {
  readonly schedule: Schedule;
  readonly signals: Signals;
}

/** Makes the filters that compare the world with an earlier moment. */
export class Filters {
  private readonly needs: Needs;
  private readonly trackers = new Map<Type | undefined, Tracker>();

  constructor(needs: Needs) {
    this.needs = needs;
  }

  /** A system does not see its own writes, so it cannot trigger itself. */
  changed(type: Type): RowFilter {
    const tracker = this.trackerOf(type);
    tracker.watchValues();
    return this.inSystem(`changed(${type.name})`, ({ aroundRun, clock, previousClock, rewound }) => {
      tracker.restartIfNeeded();
      if (!aroundRun.has(tracker.detectWrites)) tracker.detectWrites();
      aroundRun.add(tracker.detectWrites);
      if (rewound) return () => true;
      return (entity) => tracker.changed.get(entity) > previousClock && tracker.changed.get(entity) <= clock;
    });
  }

  /** A system sees its own structural changes once, in its next run. With no type, any such change counts. */
  structural(what: 'added' | 'removed', type: Type | undefined): RowFilter {
    const tracker = this.trackerOf(type);
    return this.inSystem(type ? `${what}(${type.name})` : 'moved()', ({ clock, previousClock }) => {
      tracker.restartIfNeeded();
      return (entity) => {
        const time = tracker[what].get(entity);
        return time > 0 && time >= previousClock && time < clock;
      };
    });
  }

  active(type: Type): RowFilter {
    const test = this.needs.signals.testOf(type);
    return { text: `active(${type.name})`, prepare: () => test };
  }

  private inSystem(text: string, prepare: (system: ScheduledSystem) => (entity: number) => boolean): RowFilter {
    return {
      text,
      prepare: () => {
        const { running } = this.needs.schedule;
        if (running) return prepare(running);
        throw new TickscopeError(
          'outside-system',
          `${text} means "since this system last ran", so it works only inside a system.`,
        );
      },
    };
  }

  private trackerOf(type: Type | undefined): Tracker {
    const tracker = this.trackers.get(type) ?? new Tracker(this.needs, type);
    this.trackers.set(type, tracker);
    return tracker;
  }
}
