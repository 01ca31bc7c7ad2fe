import { DAY } from '../utils/time.ts';
import type { Draw } from './draw.ts';
import type { Bounds, NumberSpec } from './spec.ts';

const UNBOUNDED: Bounds = { min: -Infinity, max: Infinity };

/** A multiple of the step, or of 0.01: from 0 to 100 unless the limits say otherwise. */
export function drawNumber(spec: NumberSpec, draw: Draw): number {
  const { random, wide } = draw;
  const step = Math.abs(spec.step ?? (spec.kind === 'bigint' ? 1 : 0.01));
  const range = Math.max(step, 1) * (wide ? random.pick([1, 10, 1e3, 1e4, 1e6]) : 100);
  const { min, max } = rangeOf(spec, { min: wide ? -range : 0, max: range });
  const [first, last] = [Math.ceil(min / step), Math.floor(max / step)];
  if (spec.kind === 'number' && !spec.step && (last - first < 10 || last - first === Infinity)) {
    const share = random.next();
    return min * (1 - share) + max * share;
  }
  const value = (first + Math.floor(random.next() * (last - first + 1))) * step;
  // The rounding turns 0.30000000000000004 back into 0.3.
  return Number.isInteger(step) ? value : Number(value.toPrecision(15));
}

/** A time in the 30 days up to the event, unless the limits allow none of them. */
export function drawDate(draw: Draw, limits = UNBOUNDED): Date {
  const now = draw.context.now.getTime();
  const range = DAY * (draw.wide ? draw.random.pick([1, 365, 36_500]) : 30);
  const usual = { min: now - range, max: draw.wide ? now + range : now };
  // A limit is often `new Date()`, so it moves the range only where it has to.
  const both = { min: Math.max(limits.min, usual.min), max: Math.min(limits.max, usual.max) };
  const { min, max } = both.min <= both.max ? both : rangeOf(limits, usual);
  return new Date(min + Math.floor(draw.random.next() * (max - min + 1)));
}

/** The limits, with a missing one taken from the usual range or set beside the other. */
function rangeOf(limits: Bounds, usual: Bounds): Bounds {
  const span = usual.max - usual.min;
  // Limits as large as those of Zod 3's `.safe()` say nothing of what is typical.
  const min = limits.min > Number.MIN_SAFE_INTEGER ? limits.min : undefined;
  const isUnbounded = limits.max >= Number.MAX_SAFE_INTEGER && limits.min < Number.MAX_SAFE_INTEGER;
  const max = isUnbounded ? Infinity : limits.max;
  const low = min ?? (max > usual.min ? usual.min : max - span);
  return { min: low, max: max < Infinity ? max : low < usual.max ? usual.max : low + span };
}
