import * as v from 'valibot';
import { none, whole } from './params.js';

/** A place in the game's source. The file is relative to the project, with forward slashes. */
export const site = v.object({ file: v.string(), line: whole });

export type Site = v.InferOutput<typeof site>;

const foundReport = v.object({
  /** Where the world is made. */
  site: v.optional(site),
  /** How many of the game's files have been transformed and run. */
  files: whole,
  /** What the world's frames come from, or null until it has had one. */
  loop: v.nullable(v.string()),
  /** The functions of a frame that are no systems. `part` is dispatcher, inline or setup. */
  functions: v.array(v.object({ name: v.string(), site, part: v.string() })),
  /** `state` is "recorded", "once a frame" or "left out". */
  variables: v.array(v.object({ name: v.string(), site, state: v.string(), why: v.optional(v.string()) })),
  /** What was not found, and the code that would make up for it. */
  missing: v.array(v.object({ text: v.string(), site: v.optional(site), code: v.optional(v.string()) })),
});

export type FoundReport = v.InferOutput<typeof foundReport>;

/** What was found in the source of a game that is attached without changes. Null for a game that is attached by hand. */
export const FOUND_VIEW = { params: none, result: v.nullable(foundReport) };
