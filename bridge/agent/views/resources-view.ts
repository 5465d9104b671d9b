import { encodeEntries } from '../../protocol/basics.js';
import type { ViewParams, ViewResult } from '../../protocol/views.js';
import { finderIn } from '../query/find-by-number.js';
import { encodeComponent } from './encode-row.js';
import { Labels } from './labels.js';
import { type Held, linksIn, numberLinksIn } from './links.js';
import type { ViewContext } from './view.js';

/** All resources, with their values and the entities that those refer to. */
export function readResources(
  { adapter, time }: ViewContext,
  params: ViewParams<'resources'>,
): ViewResult<'resources'> {
  const reader = time.readerAt(params);
  const labels = new Labels(reader);
  const held = reader.resources().map(({ info, value }): Held => [info, () => value]);
  return {
    types: held.map(([info]) => info),
    values: encodeEntries(held.map(([info, read]) => [info.name, encodeComponent(read, params.depth)])),
    links: linksIn(reader, labels, held),
    numberLinks: numberLinksIn(finderIn(adapter, reader), labels, held),
  };
}
