import { encodeEntries } from '../../from-runtime.js';
import type { ViewParams, ViewResult } from '../../protocol/views.js';
import { encodeComponent, rowFormat } from './encode-row.js';
import { type ComponentReading, linksIn, numberLinksIn } from './links.js';
import type { ViewContext } from './view.js';

/** All resources, with their values and the entities that those refer to. */
export function readResources(
  { adapter, time }: ViewContext,
  params: ViewParams<'resources'>,
): ViewResult<'resources'> {
  const reader = time.readerAt(params);
  const { labels, parts, findByNumber } = rowFormat(adapter, reader, params);
  const held = reader.resources().map(({ info, value }): ComponentReading => [info, () => value]);
  const partValues = parts?.encode(held);
  return {
    types: held.map(([info]) => parts?.addTo(info) ?? info),
    parts: partValues,
    values: encodeEntries(held.map(([info, read]) => [info.name, encodeComponent(read, params.depth)])),
    links: linksIn(reader, labels, held),
    numberLinks: numberLinksIn(findByNumber, labels, held),
  };
}
