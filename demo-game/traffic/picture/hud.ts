import { read, type World } from 'tickscope';
import { Car, City, Treasury } from '../components.js';
import { Viewport } from '../input.js';
import { box, fontOf, GOLD, MUTED, PANEL, type Pen, TEXT, write } from './pen.js';

const INSET = 8;
const PADDING = 11;
/** Room at the top right for the scene picker. */
const PICKER_WIDTH = 220;

const HINTS = [
  ['Click', 'build'],
  ['WASD', 'pan'],
  ['Wheel', 'zoom'],
  ['M', 'map'],
];

const whole = new Intl.NumberFormat('en', { maximumFractionDigits: 0 });

export const dollars = (amount: number): string => `${amount < 0 ? '−' : ''}$${whole.format(Math.abs(amount))}`;

interface Word {
  readonly text: string;
  readonly color: string;
  readonly font: string;
  /** The space before it. */
  readonly gap: number;
}

const captioned = (size: number, [value, caption]: string[]): Word[] => [
  { text: value, color: TEXT, font: fontOf(size), gap: size + 2 },
  { text: caption, color: MUTED, font: fontOf(size, 450), gap: 4 },
];

/** Draws a bar at the left edge, with as many of `groups` as fit in `room`, and at least the first. */
function bar(pen: Pen, groups: readonly Word[][], top: number, height: number, room: number): void {
  const widthOf = ({ text, font }: Word) => {
    pen.font = font;
    // Every digit is measured as a zero, so that the bar holds still while the numbers run.
    return Math.ceil(pen.measureText(text.replace(/\d/g, '0')).width);
  };
  const placed: [Word, number][] = [];
  let end = INSET + PADDING - groups[0][0].gap;
  for (const group of groups) {
    const widths = group.map(widthOf);
    if (placed.length > 0 && group.reduce((x, { gap }, i) => x + gap + widths[i], end) > room) break;
    for (const [i, word] of group.entries()) {
      placed.push([word, end + word.gap]);
      end += word.gap + widths[i];
    }
  }
  box(pen, PANEL, INSET, top, end + PADDING - INSET, height, 8);
  for (const [{ text, color, font }, x] of placed) write(pen, text, color, font, x, top + height / 2);
}

/** Draws the money, the counts and the controls. The pen is in CSS pixels. */
export function drawHud(pen: Pen, world: World): void {
  const { width, height } = world.resource(Viewport);
  const { money, deliveries } = world.resource(Treasury);
  const counts = [
    [whole.format(world.query(read(City)).count()), 'cities'],
    [whole.format(world.query(read(Car)).count()), 'cars'],
    [whole.format(deliveries), 'delivered'],
  ];
  const purse = { text: dollars(money), color: GOLD, font: fontOf(15, 700), gap: 0 };
  bar(pen, [[purse], ...counts.map((count) => captioned(12, count))], INSET, 30, width - PICKER_WIDTH);
  const hints = HINTS.map((hint) => captioned(10, hint));
  bar(pen, hints, height - INSET - 20, 20, width - INSET - PADDING);
}
