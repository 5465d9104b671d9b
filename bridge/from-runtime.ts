// The runtime imports nothing, so what it shares with the bridge lives there. The bridge takes it from this file.
export { type CopyRules, copyValue, setOwn } from '../ecs/basics/copy-value.js';
export { describeValue, TickscopeError } from '../ecs/basics/error.js';
export { throwAll, tryEach } from '../ecs/basics/exceptions.js';
export { Listeners } from '../ecs/basics/listeners.js';
export { readJson } from '../ecs/basics/read-json.js';
export { didYouMean } from '../ecs/basics/suggest.js';
export { encodeBuiltIn, encodeEntries, encodePrimitive, fromTagged, type Tagged } from '../ecs/basics/tagged-json.js';
export { type DataKind, dataKindOf, isPlainData, isPlainObject } from '../ecs/basics/value-kind.js';
export { entityText, SLOTS } from '../ecs/entities/entity.js';
