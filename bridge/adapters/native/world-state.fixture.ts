import { Type } from '../../../ecs/components/type.js';

const ownValues = (value) => Reflect.ownKeys(value).map((key) => Object.getOwnPropertyDescriptor(value, key).value);

/** The objects that a world holds, apart from typed arrays. Types are left out too, since all worlds share them. */
export function objectsIn(world) {
  const reached = new Set([world]);
  for (const value of reached) {
    for (const inner of value instanceof Map ? [...value].flat() : value instanceof Set ? value : ownValues(value))
      if (typeof inner === 'object' && inner && !ArrayBuffer.isView(inner) && !(inner instanceof Type))
        reached.add(inner);
  }
  return [...reached];
}

/**
 * What a rewind does with each field of each class that a world is made of. A field that is not listed fails a test.
 *
 * - `rewound`: its part saves and restores it. The test compares it after a rewind.
 * - `cells`: history copies it. The test compares it through the saved world.
 * - `fixed`: it never changes, although what it refers to may. The test checks that.
 * - `derived`: a cache or a version counter, which follows from the rest and never changes a result.
 * - `transient`: it only means something during a call, and a rewind happens between calls.
 * - `kept`: a rewind leaves it alone on purpose, for the reason beside it.
 */
export const WORLD_STATE = {
  // Systems, callbacks, plugins and definitions are the game's code, and not its state.
  World: { kept: 'plugins' },
  Listeners: { kept: 'entries', fixed: 'changed' },
  Registry: { kept: 'used', fixed: 'defined firstUse' },
  Core: {
    fixed: `index random commands resources slotColumns registry graph rows relations values monitors observers
      schedule structure despawns access signals iteration batch queries contents progress`,
  },
  RewindGroup: { fixed: 'parts' },
  Sfc32: { rewound: 'state', fixed: 'seed' },
  EntityIndex: { rewound: 'ids tables rows used alive firstFree retired' },

  // A table that is made later is closed by a rewind, and keeps its id.
  TableGraph: { rewound: 'openTables', kept: 'byId byKey', fixed: 'nowhere root registry' },
  // The counts of spawns, despawns and moves are statistics of the whole run.
  Table: {
    rewound: 'count open',
    cells: 'entities',
    fixed: 'id types stores columns hasRelations',
    derived: 'neighbours capacity version moves lastMove',
    kept: 'spawned despawned',
  },
  Move: { fixed: 'from to added removed sources targets newColumns', kept: 'entitiesMoved' },
  Store: { fixed: 'type columns', derived: 'arrays version' },
  Column: { cells: 'cells bits', fixed: 'field initialBits' },
  Rows: { fixed: 'index graph tableOpened' },
  Relations: { rewound: 'incoming', fixed: 'rows graph', transient: 'scratch' },
  EntityValues: { fixed: 'needs' },
  // The game may hold on to the object of a resource that is gone.
  Resources: { rewound: 'held', kept: 'rows' },
  TableView: { fixed: 'table start end', derived: 'boxed hasBoxes boxedAt boxedCount' },
  Cursor: { fixed: 'view sources' },
  CurrentRow: { transient: 'row' },
  CurrentCells: { transient: 'cells' },

  CommandQueue: { transient: 'depth needsFlush monitoring isLooping isFlushing queue unindexed byEntity errors' },
  Monitors: { fixed: 'needs enters exits moves opened closed', derived: 'count' },
  Observers: { fixed: 'needs emitted lists', derived: 'structural', transient: 'muted' },
  Announcer: { fixed: 'needs' },

  // Pauses and speed say how the world is being played, and the systems are the game's code.
  Schedule: {
    rewound: 'frame frameInProgress clock order cursor usualDt',
    fixed: 'phases listeners world',
    derived: 'queriesLearned',
    transient: 'running haltedBy halted',
    kept: 'paused pausers resumed speed solo framesDue systems nextId',
  },
  // A rewind keeps a system's switch, its code, what is known of that code, and whether its teardown is due.
  // `rewound` is how it tells an `always` system that it happened.
  ScheduledSystem: {
    rewound: 'isSetUp skippedTime clock previousClock',
    fixed: 'id name remove owner',
    kept: 'gameSwitch viewerSwitch removed run options phase aroundRun queries reads writes resources hasRun rewound',
  },
  QueryLog: { kept: 'entries withAnyTargets' },

  Structure: { fixed: 'needs' },
  Despawns: { rewound: 'later', fixed: 'needs' },
  ValueAccess: { fixed: 'needs' },

  // Columns, signals and trackers that are made later stay, and their columns are emptied.
  SlotColumns: { kept: 'columns', derived: 'restoreCount' },
  SlotColumn: { rewound: 'cells needsRestart', fixed: 'field initialBits', derived: 'bits version' },
  Timestamps: { rewound: 'cells needsRestart', fixed: 'field initialBits', derived: 'bits version' },
  Signals: { rewound: 'round', fixed: 'needs', kept: 'states' },
  Tracker: { fixed: 'needs type added removed changed detectWrites', kept: 'detector' },
  WriteDetector: { fixed: 'needs type copies', derived: 'seen' },
  Filters: { fixed: 'needs', kept: 'trackers' },

  Iteration: { fixed: 'needs', derived: 'levels views' },
  CursorLevel: { fixed: 'at', transient: 'views', derived: 'readers writers' },
  Batch: { fixed: 'needs' },
  QueryCache: { fixed: 'needs', derived: 'cached' },
  // Monitors and disposal belong to the game's code.
  Query: { fixed: 'needs cache selection accesses', derived: 'loggedIn lastLog', kept: 'stops disposed' },
  Selection: {
    fixed: 'needs conditions condition filters namesTarget matchesWholeTables',
    derived: 'matched source checked',
  },
};
