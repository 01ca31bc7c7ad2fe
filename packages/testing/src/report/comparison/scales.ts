// The bins of each kind of histogram.
import type { Sides } from '../comparison-data.ts';
import { DAY, duration, HOUR, MINUTE, SECOND } from '../page/format.ts';
import { quantile, type Scale } from './histogram.ts';

/** With no more distinct numbers than this, each has a bin of its own. */
const FEW_VALUES = 16;

/** About the most bins that a phone can show. */
const MAX_BINS = 24;

/** With the 99th percentile this many times the median, even bins would put most values in one. */
const SKEWED = 20;

function digits(value: number): string {
  const size = Math.abs(value);
  if (size >= 1e15 || size < 1e-6) return String(value);
  return value.toLocaleString('en', { maximumSignificantDigits: 15 });
}

/** A bin between each two `edges`, one below the first and one from the last. */
function between(edges: readonly number[], format: Scale['format'], isWhole = false): Scale {
  function label(start: number, end: number): string {
    if (start === -Infinity) return `under ${format(end)}`;
    if (end === Infinity) return `${format(start)} or more`;
    if (!isWhole) return `${format(start)} to under ${format(end)}`;
    return end === start + 1 ? format(start) : `${format(start)} to ${format(end - 1)}`;
  }
  const bins = [-Infinity, ...edges].map((start, index) => {
    const end = edges[index] ?? Infinity;
    const tick = start === -Infinity ? `<${format(end)}` : format(start);
    return { start, label: label(start, end), tick };
  });
  return { bins, format };
}

/** 1, 2 and 5 times each of `count` powers of ten, from the power `first`. */
const roundNumbers = (first: number, count: number): number[] =>
  Array.from({ length: count }, (_, index) =>
    [1, 2, 5].map((factor) => Number(`${factor}e${first + index}`)),
  ).flat();

/** For waits. Each bin ends at about twice its start. */
export const waitScale = (): Scale =>
  between(
    [
      ...[125, 250, 500],
      ...[SECOND, MINUTE].flatMap((unit) => [1, 2, 4, 8, 15, 30].map((count) => count * unit)),
      ...[1, 2, 4, 8, 16].map((count) => count * HOUR),
      ...[1, 2, 4, 8, 16, 32, 64, 128, 256].map((count) => count * DAY),
    ],
    duration,
  );

/** For any numbers. Outliers go to the first and last bin, and do not widen the others. */
export function numberScale(sorted: Sides<Float64Array>): Scale {
  const distinct = [...new Set([...sorted[0], ...sorted[1]])];
  if (distinct.length <= FEW_VALUES) {
    const bins = distinct
      .sort((a, b) => a - b)
      .map((start) => ({ start, label: digits(start), tick: digits(start) }));
    return { bins, format: digits };
  }
  const at = (share: number): number[] => sorted.flatMap((side) => quantile(side, share) ?? []);
  let [low, high] = [Math.min(...at(0.01)), Math.max(...at(0.99))];
  if (low === high) [low, high] = [Math.min(...at(0)), Math.max(...at(1))];

  const isWhole = distinct.every(Number.isSafeInteger);
  const median = Math.min(...at(0.5));
  const isSkewed = low >= 0 && median > 0 && high > SKEWED * median;
  const edges = isSkewed ? growingEdges(low || median / 10, high) : evenEdges(low, high, isWhole);
  const usable = edges.filter(isWhole ? Number.isInteger : Number.isFinite);
  return between([...new Set(usable.length > 0 ? usable : [low])], digits, isWhole);
}

function growingEdges(low: number, high: number): number[] {
  const first = Math.floor(Math.log10(Math.max(low, Number.MIN_VALUE)));
  const edges = roundNumbers(first, Math.floor(Math.log10(high)) - first + 2);
  // Every third edge is a power of ten.
  const powers = Math.ceil(edges.length / 3 / MAX_BINS);
  const every = edges.length > MAX_BINS ? 3 * powers : 1;
  return edges.filter((_, index) => index % every === 0);
}

function evenEdges(low: number, high: number, isWhole: boolean): number[] {
  // Divided first, since the distance between two numbers can be too large for a number.
  const least = Math.max(high / MAX_BINS - low / MAX_BINS, isWhole ? 1 : Number.MIN_VALUE);
  const width = roundNumbers(Math.floor(Math.log10(least)), 2).find((it) => it >= least) ?? least;
  const first = Math.floor(low / width);
  return Array.from({ length: Math.floor(high / width) - first + 2 }, (_, index) =>
    // Without the rounding, 3 × 0.1 would be above 0.3.
    Number(((first + index) * width).toPrecision(15)),
  );
}
