import { checkOptions, checkValue, rules, SynodeError } from '@synode/core/internal/diagnostics';
import { type EventLike, eventsOf } from '@synode/core/internal/events';
import { formatCount, nearest } from '@synode/core/internal/utils';
import { pathsOf } from '../events/by-user.ts';
import { progress } from '../events/event-pattern.ts';
import { countNames, formatShare, pluralize, quote } from '../messages/format.ts';
import {
  type MatcherContext,
  type MatcherResult,
  noEvents,
  nothingChecked,
  result,
} from './result.ts';

const NAME = 'toHaveConversion';
const MAX_STEPS_SHOWN = 12;

const funnelRule = rules.custom(
  'an array of two or more event names',
  (value) => rules.listOf(rules.text).test(value) && (value as unknown[]).length >= 2,
);

/** The shares, from 0 to 1, that `toHaveConversion` allows. Both ends count. Give one or both. */
export type ConversionRange = { min: number; max?: number } | { min?: number; max: number };

export function toHaveConversion(
  this: MatcherContext,
  received: unknown,
  funnel: readonly string[],
  range: ConversionRange,
): MatcherResult {
  checkValue(`${NAME}: the funnel`, funnel, funnelRule);
  const { min, max } = checkRange(range);
  const events = eventsOf(received, NAME);
  if (events.length === 0) return noEvents(this, NAME);

  const patterns = funnel.map((name) => ({ name }));
  const depths = pathsOf(events, NAME).map((path) => progress(path, patterns).length);
  const reaching = (step: number): number => depths.filter((depth) => depth > step).length;
  const [entered, converted] = [reaching(0), reaching(funnel.length - 1)];
  if (entered === 0) {
    const reason = `no user has ${quote(funnel[0])}.`;
    return nothingChecked(this, NAME, reason, explainUnreachedStep(funnel, reaching, events));
  }

  const rate = converted / entered;
  const pass = rate >= min && rate <= max;
  return result(NAME, pass, () => {
    const outcome = `${formatShare(converted, entered, 'user')} converted (${percentApart(rate, min, max)})`;
    const bounds = `${percentApart(min, rate)} to ${percentApart(max, rate)}`;
    return [
      pass
        ? `${outcome}, but expected a share outside ${bounds}.`
        : `too ${rate < min ? 'low' : 'high'}: ${outcome}, but expected ${bounds}.`,
      table(funnel, reaching),
      explainUnreachedStep(funnel, reaching, events),
    ];
  });
}

function checkRange(range: ConversionRange): { min: number; max: number } {
  checkOptions(NAME, range, { min: rules.number(0, 1), max: rules.number(0, 1) });
  if (range.min === undefined && range.max === undefined) {
    throw new SynodeError(`${NAME}: the range is empty. Pass min, max or both, from 0 to 1.`);
  }
  const { min = 0, max = 1 } = range;
  if (min > max) throw new SynodeError(`${NAME}: min (${min}) is above max (${max}). Swap them.`);
  return { min, max };
}

function percent(rate: number, digits: number): string {
  return `${Number((rate * 100).toPrecision(digits))}%`;
}

/** `rate` as a percentage, with enough digits that it reads as none of `others` unless it is. */
function percentApart(rate: number, ...others: number[]): string {
  let digits = 4;
  const readsAs = (other: number): boolean =>
    other !== rate && percent(other, digits) === percent(rate, digits);
  while (digits < 15 && others.some(readsAs)) digits++;
  return percent(rate, digits);
}

function table(funnel: readonly string[], reaching: (step: number) => number): string[] {
  const names = funnel.slice(0, MAX_STEPS_SHOWN).map((name) => quote(name));
  const nameWidth = Math.max(...names.map(({ length }) => length));
  const countWidth = formatCount(reaching(0)).length;
  const lines = names.map((name, step) => {
    const [users, before] = [reaching(step), reaching(step - 1)];
    const kept =
      step > 0 && before > 0 ? `  ${percentApart(users / before, 1)} of the step before` : '';
    return `  ${name.padEnd(nameWidth)}  ${formatCount(users).padStart(countWidth)}${kept}`;
  });
  const hidden = funnel.length - names.length;
  return hidden > 0 ? [...lines, `  … and ${pluralize(hidden, 'more step')}`] : lines;
}

/** Why there is a step that nobody reaches, if there is one. */
function explainUnreachedStep(
  funnel: readonly string[],
  reaching: (step: number) => number,
  events: readonly EventLike[],
): string[] {
  const step = funnel.findIndex((_, index) => reaching(index) === 0);
  const name = funnel[step];
  if (name === undefined) return [];
  const names = new Set(events.map((event) => event.name));
  if (names.has(name)) {
    return [
      `${quote(name)} is there, but for no user does it come after ${quote(funnel[step - 1])}.`,
    ];
  }
  const similar = nearest(name, names);
  return [
    `No event is named ${quote(name)}.${similar ? ` The nearest is ${quote(similar)}.` : ''}`,
    `Names received: ${countNames(events)}`,
  ];
}
