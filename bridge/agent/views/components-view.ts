import { sameItems } from '../../history/snapshots/captured.js';
import type { ComponentInfo, ViewParams, ViewResult } from '../../protocol/views.js';
import { KnownParts } from './parts.js';
import type { View, ViewContext, ViewUse } from './view.js';

/** Sampling for parts can cost a pass over every entity, so an open view does it only once in this many reads. */
const READINGS_PER_LOOK = 10;

/** The components, tags and relations. With `parts`, the numbers inside their objects are listed among their fields. */
export function componentsView(
  { adapter, time }: ViewContext,
  { parts }: ViewParams<'components'>,
  { once }: ViewUse,
): View<ViewResult<'components'>> {
  const known = KnownParts.of(adapter);
  let before: readonly ComponentInfo[] = [];
  let readings = 0;
  const read = () => {
    const infos = (once ? undefined : adapter.reader.knownComponents?.()) ?? adapter.reader.components();
    if (!parts) return [...infos];
    if (readings++ % READINGS_PER_LOOK === 0 || !sameItems(infos, before)) known.look(time.readerAt({}), infos);
    before = infos;
    return infos.map((info) => known.addTo(info));
  };
  return { read };
}
