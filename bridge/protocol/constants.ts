/** Goes up only for a change that an older peer would misread. Added fields, commands and views leave it alone. */
export const PROTOCOL_VERSION = 1;

export const DEFAULT_PORT = 8425;
export const GAME_PATH = '/game';
export const VIEWER_PATH = '/viewer';

/** WebSocket close codes. A page can read these and their reasons, but not an HTTP status. */
export const CLOSE = {
  badMessage: 4400,
  badToken: 4401,
  duplicateWorld: 4409,
  badVersion: 4426,
  tooMany: 4429,
} as const;

export const LIMITS = {
  /** The size of one message, in UTF-8. */
  messageBytes: 32 * 1024 * 1024,
  /** Rows of a query, or children of a value, in one answer. */
  page: 10_000,
  /** Nesting of a value, a path or a query. */
  depth: 32,
  queryLength: 4000,
  /** Frames in one step. */
  steps: 1_000_000,
  /** Open views of one viewer on one world. */
  views: 1000,
  /** Batches that a viewer is sent for one ack. */
  batches: 16,
  /** The size of one part of a file that is sent to or from a game. */
  partBytes: 3 * 2 ** 20,
  worldFileBytes: 2 ** 28,
  /** The size of a recording, both as a file and unpacked. */
  recordingBytes: 2 ** 30,
} as const;
