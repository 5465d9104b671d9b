export { TickscopeError } from '../protocol/basics.js';
export type { WorldInfo } from '../protocol/messages.js';
export { RemoteValue } from '../protocol/remote-value.js';
export type { ComponentInfo, FieldInfo, FieldPath, SystemInfo, WorldEvent } from '../protocol/views.js';
export { type Client, connect } from './client.js';
export type { Game, QueryOptions } from './game.js';
export type { ArchetypeInfo, EntityDetails, Row, Rows, Status } from './results.js';
