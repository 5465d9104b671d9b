export { type InspectOptions, inspect, type Scope } from './inspect.js';
