import { useState } from 'react';
import { isNumberKind } from '../../../bridge/fields/field-check.js';
import { selectEntity } from '../../state/actions/selection.js';
import { useLive } from '../../state/live.js';
import { useStore } from '../../state/store.js';
import { useView } from '../../state/use-view.js';
import { fieldColumns } from '../entities/columns.js';
import { likelyAxes, siblingOf } from './axes.js';
import { boxOf, type Camera, fit, type Size } from './camera.js';

/** The fields that can be mapped, the two that are, and the entities in view of a map of this size. */
export function useMapModel(size: Size) {
  const components = useLive((live) => live.components);
  const selected = useStore((state) => state.entity);
  const fields = fieldColumns(components.filter(({ used }) => used)).filter(
    ({ of }) => of && isNumberKind(of.field.kind) && of.field.kind !== 'color',
  );
  const [chosenKeys, setChosenKeys] = useState<(string | undefined)[]>([]);
  // Until the user pans or zooms, the map keeps everything in view.
  const [userCamera, setUserCamera] = useState<Camera>();

  const axes = likelyAxes(fields).map((likely, axis) => fields.find(({ key }) => key === chosenKeys[axis]) ?? likely);
  const [x, y] = axes.map((axis) => axis?.sortBy);
  const box = userCamera && boxOf(userCamera, size);
  const { data, params } = useView('points', x && y ? { x, y, box, packed: true } : null);

  // A 3D game that is played on the ground has all its entities at one height, so it is mapped from above.
  const z = siblingOf(fields, axes[0], 'z');
  const isFlat = data?.extent && data.extent[1] === data.extent[3] && data.extent[0] < data.extent[2];
  const isForTheseAxes = JSON.stringify([params?.x, params?.y]) === JSON.stringify([x, y]);
  const isUntouched = chosenKeys.length === 0 && userCamera === undefined;
  if (isUntouched && z && isFlat && isForTheseAxes) setChosenKeys([axes[0]?.key, z.key]);

  return {
    fields,
    axes,
    data,
    /** How many entities are drawn. It is less than `data.total` where the game sent only a sample. */
    shownCount: data?.groups.reduce((sum, { ids }) => sum + ids.length, 0) ?? 0,
    camera: userCamera ?? (data?.extent ? fit(data.extent, size) : undefined),
    isFitted: userCamera === undefined,
    selected,
    /** `axis` is 0 for across and 1 for down. */
    chooseField: (axis: number, key: string) => {
      setChosenKeys(axes.map((field, i) => (i === axis ? key : field?.key)));
      setUserCamera(undefined);
    },
    moveCamera: (camera: Camera) => setUserCamera(camera),
    fitAll: () => setUserCamera(undefined),
    selectEntity,
  };
}
