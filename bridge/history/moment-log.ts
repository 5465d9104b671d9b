import type { SystemRef } from '../adapters/interface/adapter.js';
import { Ring } from './ring.js';
import type { FrameTimes, Mark, Moment, Past } from './snapshots/moment.js';
import { snapshotBytes } from './snapshots/snapshot.js';

/** The bytes that a JavaScript engine needs for a moment with its position, and for a frame's times. */
const MOMENT_BYTES = 360;
const frameBytes = ({ ms }: FrameTimes) => 200 + 20 * ms.length;

const MAX_MARKS = 10_000;

/** The moments of a world's history, with the memory that they take. Snapshots share only with their neighbours. */
export class MomentLog {
  readonly moments: Ring<Moment>;
  readonly frames = new Ring<FrameTimes>();
  readonly marks = new Ring<Mark>();
  bytes = 0;

  constructor({ firstMoment = 0, moments = [], frames = [], marks = [] }: Partial<Past>) {
    this.moments = new Ring(firstMoment);
    for (const moment of moments) this.add(moment);
    for (const times of frames) this.addFrame(times);
    for (const mark of marks) this.addMark(mark);
  }

  get newest(): Moment | undefined {
    return this.moments.length > 0 ? this.moments.at(this.moments.last) : undefined;
  }

  add(moment: Moment): void {
    this.bytes += MOMENT_BYTES + snapshotBytes(moment.snapshot, this.newest?.snapshot);
    this.moments.push(moment);
  }

  /** Makes the newest moment the end of its frame. */
  endFrame(position: unknown): void {
    // It is replaced and not changed, since a search or a save that is under way may hold it.
    this.moments.push({ ...this.moments.pop(), midFrame: false, endsFrame: true, position, stale: undefined });
  }

  addFrame(times: FrameTimes): void {
    this.bytes += frameBytes(times);
    this.frames.push(times);
  }

  addMark(mark: Mark): void {
    if (this.marks.length === MAX_MARKS) this.marks.shift();
    this.marks.push(mark);
  }

  dropAfter(number: number): void {
    const { moments, frames, marks } = this;
    while (moments.length > 0 && moments.last > number) {
      const { snapshot } = moments.pop();
      this.bytes -= MOMENT_BYTES + snapshotBytes(snapshot, this.newest?.snapshot);
    }
    const ended = this.newest ? endedBy(this.newest) : -1;
    while (frames.length > 0 && frames.at(frames.last).frame > ended) this.bytes -= frameBytes(frames.pop());
    while (marks.length > 0 && marks.at(marks.last).moment > number) marks.pop();
  }

  /** Drops the oldest moments until the rest fit, but never `kept` or a later one. */
  shrink(budget: number, kept: number): void {
    const { moments, frames, marks } = this;
    // The oldest moment should be between two frames, since a seek by frame cannot reach any other.
    while (
      moments.first < kept &&
      (this.bytes > budget || (moments.at(moments.first).midFrame && this.hasWholeFrame(kept)))
    ) {
      const { snapshot } = moments.shift();
      const oldest = moments.at(moments.first);
      this.bytes -= MOMENT_BYTES + snapshotBytes(snapshot, oldest.snapshot);
      while (frames.length > 0 && frames.at(frames.first).frame < oldest.frame)
        this.bytes -= frameBytes(frames.shift());
      while (marks.length > 0 && marks.at(marks.first).moment < moments.first) marks.shift();
    }
  }

  /** The moment at which a frame's tick ended. If that was not recorded, it is the last one before the next frame began. */
  ofFrame(frame: number): number | undefined {
    const { moments } = this;
    let between: number | undefined;
    for (
      let i = moments.search((moment) => moment.frame >= frame);
      moments.has(i) && moments.at(i).frame === frame;
      i++
    ) {
      if (moments.at(i).endsFrame) return i;
      if (!moments.at(i).midFrame) between = i;
    }
    return between;
  }

  /** The closest recorded frame's moment, at `frame` or in one direction from it; failing that, that end of history. */
  nearFrame(frame: number, direction: 1 | -1): number {
    const { moments } = this;
    let i =
      direction > 0
        ? moments.search((moment) => moment.frame >= frame)
        : moments.search((moment) => moment.frame > frame) - 1;
    while (moments.has(i) && moments.at(i).midFrame) i += direction;
    if (moments.has(i)) return this.ofFrame(moments.at(i).frame) ?? i;
    return direction > 0 ? moments.last : moments.first;
  }

  /** The systems of its frame that had run by a moment. */
  systemsBefore(number: number): SystemRef[] {
    const { moments } = this;
    const { frame } = moments.at(number);
    const earlier = moments.slice(
      moments.search((moment) => moment.frame >= frame),
      number,
    );
    return [...new Set(earlier.flatMap(({ system }) => system ?? []))];
  }

  /** A stretch of history, which stays as it is whatever is recorded or dropped later. */
  slice(from: number, to: number): Past {
    const { moments, frames, marks } = this;
    const [first, last] = [moments.at(from).frame, endedBy(moments.at(to))];
    return {
      firstMoment: from,
      moments: moments.slice(from, to),
      frames: frames.slice(
        frames.search(({ frame }) => frame >= first),
        frames.search(({ frame }) => frame > last) - 1,
      ),
      marks: marks.slice(
        marks.search(({ moment }) => moment >= from),
        marks.search(({ moment }) => moment > to) - 1,
      ),
    };
  }

  private hasWholeFrame(upTo: number): boolean {
    return this.moments.at(upTo).frame > this.moments.at(this.moments.first).frame;
  }
}

/** The number of frames that were complete at a moment. */
export const endedBy = ({ frame, midFrame }: Moment): number => (midFrame ? frame - 1 : frame);
