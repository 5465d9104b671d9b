import 'uplot/dist/uPlot.min.css';
import { type PointerEvent, useEffect, useRef, useState } from 'react';
import uPlot from 'uplot';
import type { Series } from '../../../bridge/client/results.js';
import { formatCount } from '../../values/format.js';
import { useSize } from '../../widgets/use-size.js';

const AXIS_PX = 60;

interface Props {
  label: string;
  series: Series | undefined;
  start: number;
  end: number;
  cursor: number;
  scrubTo(frame: number): void;
}

function createPlot(element: HTMLElement): uPlot {
  // Colours are looked up at each draw, so that they follow the theme.
  const color = (name: string) => () => getComputedStyle(element).getPropertyValue(name);
  const axis = {
    stroke: color('--muted'),
    font: '11px "JetBrains Mono", monospace',
    ticks: { show: false },
    grid: { stroke: color('--faint-line'), width: 1 },
  };
  const options: uPlot.Options = {
    width: 0,
    height: 0,
    padding: [8, 0, 0, 0],
    legend: { show: false },
    cursor: { show: false },
    scales: { x: { time: false, auto: false } },
    series: [{}, { stroke: color('--accent'), width: 1.5, points: { show: false } }],
    axes: [
      {
        ...axis,
        size: 22,
        space: 90,
        incrs: [0, 1, 2, 3, 4, 5, 6, 7].flatMap((power) => [1, 2, 5].map((n) => n * 10 ** power)),
        values: (_, frames) => frames.map(formatCount),
      },
      {
        ...axis,
        size: AXIS_PX,
        space: 24,
        values: (_, values) => values.map((value) => String(Number(value.toPrecision(5)))),
      },
    ],
  };
  return new uPlot(options, [[], []], element);
}

/** One number over the timeline's frames, with its cursor. Dragging scrubs, and red ticks are NaN or an infinity. */
export function Plot({ label, series, start, end, cursor, scrubTo }: Props) {
  const ref = useRef<HTMLDivElement>(null);
  const size = useSize(ref);
  const [plot, setPlot] = useState<uPlot>();
  useEffect(() => {
    const made = createPlot(ref.current as HTMLElement);
    setPlot(made);
    return () => made.destroy();
  }, []);
  useEffect(() => plot?.setSize(size), [plot, size]);
  useEffect(() => {
    plot?.setData(
      [series?.frames ?? [], series?.values.map((value) => (Number.isFinite(value) ? value : null)) ?? []],
      false,
    );
    plot?.setScale('x', { min: start, max: end });
  }, [plot, series, start, end]);

  const left = (frame: number) => `${(100 * (frame - start)) / (end - start)}%`;
  const scrub = ({ currentTarget, clientX }: PointerEvent) => {
    const box = currentTarget.getBoundingClientRect();
    scrubTo(start + ((end - start) * (clientX - box.left)) / box.width);
  };
  return (
    <div className="plot">
      <div ref={ref} className="plot-canvas" />
      <div
        className="plot-over"
        role="img"
        aria-label={`Plot of ${label}`}
        style={{ left: AXIS_PX }}
        onPointerDown={(event) => {
          event.currentTarget.setPointerCapture(event.pointerId);
          scrub(event);
        }}
        onPointerMove={(event) => event.currentTarget.hasPointerCapture(event.pointerId) && scrub(event)}
      >
        {series?.frames.map(
          (frame, i) =>
            series.values[i] !== null &&
            !Number.isFinite(series.values[i]) && <i key={frame} style={{ left: left(frame) }} />,
        )}
        <b style={{ left: left(Math.min(cursor, end)) }} />
      </div>
    </div>
  );
}
