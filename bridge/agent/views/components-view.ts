import { sameItems } from '../../history/snapshots/captured.js';
import type { ComponentInfo, ViewParams, ViewResult } from '../../protocol/views.js';
import { KnownParts } from './parts.js';
import type { View, ViewContext, ViewUse } from './view.js';

/** Sampling for parts can cost a pass over every entity, so an open view does it only once in this many reads. */
const READS_PER_SAMPLE = 10;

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
    if (readings++ % READS_PER_SAMPLE === 0 || !sameItems(infos, before)) known.sample(time.readerAt({}), infos);
    before = infos;
    return infos.map((info) => known.addTo(info));
  };
  return { read };
}
