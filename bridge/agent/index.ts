export type { WorldAdapter } from '../adapters/interface/adapter.js';
export { fromRecording } from '../history/files/recording-adapter.js';
export { type Accessors, type ClassFields, describeClass } from '../values/described-classes.js';
export { type InspectOptions, inspect, type Scope } from './inspect.js';
export { type RelayOptions, relayWorlds } from './viewers/relay-worlds.js';
