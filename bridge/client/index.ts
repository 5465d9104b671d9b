export { TickscopeError } from '../from-runtime.js';
export type { FoundReport, Site } from '../protocol/found-view.js';
export type { Breakpoint, BreakpointSpec, Stop } from '../protocol/history-views.js';
export type { WorldInfo } from '../protocol/messages.js';
export { RemoteValue } from '../protocol/remote-value.js';
export type { ComponentInfo, FieldInfo, FieldPath, SystemInfo, WorldEvent } from '../protocol/views.js';
export { type Client, connect } from './client.js';
export type { BulkEdit, Game, QueryOptions } from './game.js';
export type { ArchetypeInfo, Changes, EntityDetails, Row, Rows, Status, Timeline, Write } from './results.js';
