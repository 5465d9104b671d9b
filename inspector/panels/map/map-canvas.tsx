import { type KeyboardEvent, type PointerEvent, useEffect, useRef } from 'react';
import type { ViewResult } from '../../../bridge/protocol/views.js';
import { HUES } from '../../widgets/hue.js';
import { boxOf, type Camera, panned, type Size, zoomed } from './camera.js';

const PICK_RADIUS_PX = 10;

interface Props {
  groups: ViewResult<'points'>['groups'];
  camera: Camera;
  size: Size;
  selected: string | undefined;
  move(camera: Camera): void;
  select(id: string): void;
}

/** Entities as dots, coloured by archetype. Drag to pan, turn the wheel to zoom, and click to select. */
export function MapCanvas({ groups, camera, size, selected, move, select }: Props) {
  const ref = useRef<HTMLCanvasElement>(null);
  const drag = useRef<{ x: number; y: number; moved: boolean }>(undefined);
  const [left, top] = boxOf(camera, size);
  const dots = groups.flatMap(({ archetype, ids, xs, ys }) =>
    ids.map((id, i) => ({ id, archetype, x: (xs[i] - left) / camera.unit, y: (ys[i] - top) / camera.unit })),
  );

  useEffect(() => {
    const canvas = ref.current;
    const context = canvas?.getContext('2d');
    if (!canvas || !context) return;
    Object.assign(canvas, { width: size.width * devicePixelRatio, height: size.height * devicePixelRatio });
    context.scale(devicePixelRatio, devicePixelRatio);
    const side = dots.length > 1000 ? 3 : 5;
    for (const [i, { archetype, x, y }] of dots.entries()) {
      if (archetype !== dots[i - 1]?.archetype)
        context.fillStyle = `oklch(0.66 0.14 ${HUES[groups.findIndex((group) => group.archetype === archetype) % HUES.length]})`;
      context.fillRect(x - side / 2, y - side / 2, side, side);
    }
    const chosen = dots.find(({ id }) => id === selected);
    context.strokeStyle = getComputedStyle(canvas).color;
    context.lineWidth = 1.5;
    if (chosen) context.strokeRect(chosen.x - 7, chosen.y - 7, 14, 14);
  });

  const pick = (x: number, y: number, maxDistance: number) => {
    const [nearest] = dots
      .map((dot) => ({ id: dot.id, distance: Math.hypot(dot.x - x, dot.y - y) }))
      .sort((a, b) => a.distance - b.distance);
    if (nearest && nearest.distance <= maxDistance) select(nearest.id);
  };
  const onPointerMove = ({ clientX, clientY }: PointerEvent) => {
    const from = drag.current;
    if (from === undefined || (!from.moved && Math.hypot(clientX - from.x, clientY - from.y) < 4)) return;
    move(panned(camera, from.x - clientX, from.y - clientY));
    drag.current = { x: clientX, y: clientY, moved: true };
  };
  const onKeyDown = (event: KeyboardEvent) => {
    const moves: Record<string, Camera | undefined> = {
      ArrowLeft: panned(camera, -40, 0),
      ArrowRight: panned(camera, 40, 0),
      ArrowUp: panned(camera, 0, -40),
      ArrowDown: panned(camera, 0, 40),
      '+': zoomed(camera, 0.7),
      '=': zoomed(camera, 0.7),
      '-': zoomed(camera, 1 / 0.7),
    };
    const next = moves[event.key];
    if (event.key === 'Enter') pick(size.width / 2, size.height / 2, Infinity);
    if (next === undefined) return;
    event.preventDefault();
    move(next);
  };
  return (
    <canvas
      ref={ref}
      className="map-canvas"
      aria-label="Map. Arrows pan, plus and minus zoom, and Enter selects the entity nearest the centre."
      tabIndex={0}
      onKeyDown={onKeyDown}
      onWheel={({ deltaY, nativeEvent: { offsetX, offsetY } }) =>
        move(
          zoomed(
            camera,
            Math.exp(Math.max(-0.5, Math.min(0.5, deltaY / 400))),
            offsetX - size.width / 2,
            offsetY - size.height / 2,
          ),
        )
      }
      onPointerDown={({ currentTarget, pointerId, clientX, clientY }) => {
        currentTarget.setPointerCapture(pointerId);
        drag.current = { x: clientX, y: clientY, moved: false };
      }}
      onPointerMove={onPointerMove}
      onPointerUp={({ nativeEvent: { offsetX, offsetY } }) => {
        if (drag.current?.moved === false) pick(offsetX, offsetY, PICK_RADIUS_PX);
        drag.current = undefined;
      }}
    />
  );
}
