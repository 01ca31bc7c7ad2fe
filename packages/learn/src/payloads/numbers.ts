import { byQuantiles, type Draw, integer, oneOfNumbers } from '../code/draws.ts';
import { kindOfKey } from '../privacy/sensitive.ts';
import { clipped } from '../stats/clipping.ts';
import { countUsers, sample, sum, tallyBy } from '../stats/counting.ts';
import { sorted, valueAt } from '../stats/distances.ts';
import { fitQuantiles, percent } from '../stats/quantiles.ts';
import type { Cell } from './field.ts';

const MAX_CHOICES = 30;
/** Numbers are choices if the ones that enough users had make up this share. */
const CHOICES_SHARE = 0.97;
/** A whole number with more significant digits is more likely an id than an amount. */
const MAX_DIGITS = 6;
const MAX_DECIMALS = 10;

const shortened = (value: number): number => Number(value.toPrecision(MAX_DIGITS));
const isLongInteger = (value: number): boolean =>
  Number.isInteger(value) && shortened(value) !== value;

/** The numbers of a field. If its key says that they are ids or private, they keep only their length. */
export function learnNumberField(
  cells: readonly Cell<number>[],
  path: readonly string[],
  minUsers: number,
): Draw<number> {
  const isFlag = cells.every(({ value }) => value === 0 || value === 1);
  if (isFlag || kindOfKey(path) === 'plain') return learnNumbers(cells, minUsers);
  const usual = valueAt(sorted(cells.map(({ value }) => Math.abs(value))), 0.5);
  const digits = Math.min(BigInt(Math.round(usual)).toString().length, 15);
  return integer(10 ** (digits - 1), 10 ** digits - 1);
}

/** A few common numbers as choices, and any others as quantiles. */
export function learnNumbers(cells: readonly Cell<number>[], minUsers: number): Draw<number> {
  if (countUsers(cells) < minUsers) return integer(1, 3);
  const common = [...tallyBy(cells, ({ value }) => value)].filter(
    ([value, { users }]) => users >= minUsers && !isLongInteger(value),
  );
  const covered = sum(common, ([, { count }]) => count);
  if (common.length <= MAX_CHOICES && covered >= CHOICES_SHARE * cells.length) {
    common.sort(([a], [b]) => a - b);
    return oneOfNumbers(common.map(([value, { count }]) => [value, percent(count, covered)]));
  }
  const decimals = sorted(sample(cells, 500).map(({ value }) => decimalsOf(value)));
  return byQuantiles(
    fitQuantiles(clipped(cells, minUsers, 1 / 3)).map(shortened),
    valueAt(decimals, 0.95),
  );
}

function decimalsOf(value: number): number {
  let decimals = 0;
  while (decimals < MAX_DECIMALS && Number(value.toFixed(decimals)) !== value) decimals++;
  return decimals;
}
