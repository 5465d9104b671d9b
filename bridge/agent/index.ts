export { fromRecording } from '../history/files/recording-adapter.js';
export type { WorldAdapter } from '../protocol/adapter.js';
export { type Accessors, type ClassFields, describeClass } from '../protocol/values/described-classes.js';
export { type InspectOptions, inspect, type Scope } from './inspect.js';
export { type RelayOptions, relayWorlds } from './relay-worlds.js';
