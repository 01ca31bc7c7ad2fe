import { div, element } from '../element.ts';
import { clock, date, DAY } from '../format.ts';
import { roundSpan } from '../time-buckets.ts';

const MAX_TICKS = 5;
/** A label that starts further along than this would overflow a narrow chart. */
const LAST_START = 0.85;

/** Labels at round times, for a chart that starts at `start` and is `length` milliseconds wide. */
export function timeAxis(start: number, length: number): HTMLElement {
  const step = roundSpan(length / MAX_TICKS);
  const label = (time: number): string => {
    if (time % DAY !== 0) return clock(time, step);
    return length > 300 * DAY ? date(time) : date(time).replace(/ \d+$/, '');
  };

  const axis = div('ticks');
  for (
    let time = Math.ceil(start / step) * step;
    time < start + length * LAST_START;
    time += step
  ) {
    axis.append(
      element('span', { style: `left:${(100 * (time - start)) / length}%` }, label(time)),
    );
  }
  return axis;
}
