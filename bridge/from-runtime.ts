// The runtime imports nothing, so what it shares with the bridge lives there. The bridge takes it from this file.
export { type CopyRules, copyValue, setOwn } from '../ecs/copy-value.js';
export { entityText, SLOTS } from '../ecs/entity.js';
export { describeValue, TickscopeError } from '../ecs/error.js';
export { Listeners } from '../ecs/listeners.js';
export { readJson } from '../ecs/read-json.js';
export { didYouMean } from '../ecs/suggest.js';
export { encodeBuiltIn, encodeEntries, encodePrimitive, fromTagged, type Tagged } from '../ecs/tagged-json.js';
export { type DataKind, dataKindOf, isPlainData, isPlainObject } from '../ecs/value-kind.js';
