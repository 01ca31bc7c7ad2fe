import {
  byQuantiles,
  type Draw,
  fixedText,
  integer,
  markMadeUp,
  oneOfNumbers,
} from '../code/draws.ts';
import { isHidden, kindOfKey } from '../privacy/keys.ts';
import type { Privacy } from '../privacy/privacy.ts';
import { clipped } from '../stats/clipping.ts';
import { countUsers, sample, sum, tallyBy } from '../stats/counting.ts';
import { sorted, valueAt } from '../stats/distances.ts';
import { fitQuantiles, percent } from '../stats/quantiles.ts';
import { type Cell, mapCells } from './field.ts';

const MAX_CHOICES = 50;
/** Numbers are choices if the ones that enough users had make up this share. */
const CHOICES_SHARE = 0.97;
/** A whole number with more significant digits is more likely an id than an amount. */
const MAX_DIGITS = 6;
const MAX_DECIMALS = 10;

const shortened = (value: number): number => Number(value.toPrecision(MAX_DIGITS));
const isLongInteger = (value: number): boolean =>
  Number.isInteger(value) && shortened(value) !== value;

/** The numbers of a field, by what its key says that they are. */
export function learnNumberField(
  all: readonly Cell<number>[],
  path: readonly string[],
  privacy: Privacy,
): Draw<number> {
  const kind = kindOfKey(path, true);
  const cells = all.filter(({ isPrivate }) => !isPrivate);
  if (kind === 'coordinate') {
    // A tenth of a degree is about ten kilometres.
    return learnNumbers(
      mapCells(cells, (value) => Number((value as number).toFixed(1))),
      privacy.minUsers,
    );
  }
  const isFlag = cells.every(({ value }) => value === 0 || value === 1);
  return isFlag || !isHidden(kind)
    ? learnNumbers(cells, privacy.minUsers)
    : madeUpNumbers(cells, privacy);
}

/** Pseudonyms for a few common ids, or else any number of the usual length. */
function madeUpNumbers(
  cells: readonly Cell<number>[],
  { minUsers, pseudonyms }: Privacy,
): Draw<number> {
  const tallies = tallyBy(cells, ({ value }) => String(value));
  const choices = [...tallies].slice(0, MAX_CHOICES).flatMap(([id, { users, count }]) => {
    const isCommon = users >= minUsers && /^\d{1,15}$/.test(id);
    const pseudonym = isCommon ? pseudonyms.of(id, `{digits:${id.length}}`, tallies) : undefined;
    return pseudonym === undefined ? [] : { id: Number(pseudonym), count };
  });
  const covered = sum(choices, ({ count }) => count);
  if (covered >= CHOICES_SHARE * cells.length) {
    return markMadeUp(oneOfNumbers(choices.map(({ id, count }) => [id, percent(count, covered)])));
  }
  const usual = valueAt(sorted(cells.map(({ value }) => Math.abs(value))), 0.5);
  const digits = Math.min(BigInt(Math.round(usual)).toString().length, 15);
  return integer(10 ** (digits - 1), 10 ** digits - 1);
}

/** Whether a text is an amount such as "12.50". A whole number as text is more often a code. */
export const isDecimalText = (text: string): boolean =>
  /^-?(?:0|[1-9]\d{0,8})\.\d{1,10}$/.test(text);

/** Nothing unless all the texts are amounts. */
export function learnDecimalTexts(
  cells: readonly Cell<string>[],
  path: readonly string[],
  privacy: Privacy,
): Draw | undefined {
  const kind = kindOfKey(path);
  if (
    (kind !== 'plain' && kind !== 'coordinate') ||
    !cells.every(({ value }) => isDecimalText(value))
  )
    return undefined;
  const decimals = sorted(cells.map(({ value }) => value.length - value.indexOf('.') - 1));
  return fixedText(
    learnNumberField(mapCells(cells, Number), path, privacy),
    valueAt(decimals, 0.5),
  );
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
  // A sum such as 0.1 + 0.2 has an error in its last digits.
  const meant = Number(value.toPrecision(12));
  let decimals = 0;
  while (decimals < MAX_DECIMALS && Number(meant.toFixed(decimals)) !== meant) decimals++;
  return decimals;
}
