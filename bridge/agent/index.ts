export { fromRecording } from '../history/files/recording-adapter.js';
export type { WorldAdapter } from '../protocol/adapter.js';
export { type InspectOptions, inspect, type Scope } from './inspect.js';
export { type RelayOptions, relayWorlds } from './relay-worlds.js';
