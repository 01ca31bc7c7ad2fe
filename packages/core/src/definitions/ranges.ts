import type { ResultReader } from '../diagnostics/callback-results.ts';
import { checkOptions } from '../diagnostics/check-options.ts';
import { type Rule, rules } from '../diagnostics/rules.ts';
import { DISTRIBUTIONS, type Span } from '../random/distributions.ts';
import { SynodeError } from '../synode-error.ts';
import { isDate, isRecord } from '../utils/guards.ts';
import type { AnyContext, CompiledCount, CompiledOdds, Range } from './compiled.ts';
import type { Computed, Count, Odds, TimeSpan } from './step.ts';

/** Checks and compiles one kind of value, which a definition gives or a function returns. */
export interface Reader<Given, Compiled> extends ResultReader<Given, Compiled> {
  readonly orFunction: Rule;
  /** For a value that passes `orFunction`. A function stays, and each of its results is read. */
  compile<C>(owner: string, value: Computed<Given, C>): Compiled | ((context: C) => Given);
}

function reader<Given extends number | object, Compiled>(
  rule: Rule,
  read: (owner: string, value: Given) => Compiled,
): Reader<Given, Compiled> {
  return {
    rule,
    orFunction: rules.either(rule, rules.function),
    read,
    compile: (owner, value) => (typeof value === 'function' ? value : read(owner, value)) as never,
  };
}

const orObject = (rule: Rule, shape: string): Rule =>
  rules.either(
    rule,
    rules.custom(shape, (value) => isRecord(value) && !isDate(value)),
  );

function toRange(owner: string, given: Count, end: Rule, more?: Record<string, Rule>): Range {
  if (typeof given === 'number') return { min: given, max: given };
  checkOptions(owner, given, { min: rules.required(end), max: rules.required(end), ...more });
  const { min, max } = given;
  if (min > max) throw new SynodeError(`${owner}: min is ${min}, above max of ${max}. Swap them.`);
  return { min, max };
}

/** Reads a number that passes `whole`, or a range of them. */
export function countReader(whole: Rule): Reader<Count, Range> {
  return reader(orObject(whole, '{ min, max }'), (owner, count) => toRange(owner, count, whole));
}

export const counts = countReader(rules.integer(0));

const milliseconds = rules.custom('milliseconds, 0 or more', rules.number(0).test);
const RANGE = { distribution: rules.oneOf(...DISTRIBUTIONS) };
const QUANTILES = { quantiles: rules.required(rules.nonEmpty(rules.listOf(milliseconds))) };

export const spans: Reader<TimeSpan, Span> = reader(
  orObject(milliseconds, '{ min, max }, or { quantiles }'),
  (owner, span) => {
    if (hasQuantiles(span)) return toQuantiles(owner, span);
    const { min, max } = toRange(owner, span, milliseconds, RANGE);
    const distribution = typeof span === 'number' ? undefined : span.distribution;
    return { min: Math.round(min), max: Math.round(max), distribution: distribution ?? 'uniform' };
  },
);

type Quantiles = Extract<TimeSpan, { quantiles: unknown }>;

function hasQuantiles(span: TimeSpan): span is Quantiles {
  return (span as Partial<Quantiles>).quantiles !== undefined;
}

function toQuantiles(owner: string, span: Quantiles): Span {
  checkOptions(owner, span, QUANTILES);
  const { quantiles } = span;
  const fall = quantiles.findIndex((value, index) => value < (quantiles[index - 1] ?? 0));
  if (fall !== -1) {
    throw new SynodeError(
      `${owner}: quantiles[${fall}] is ${quantiles[fall]}, below the one before it. ` +
        'Sort them from the least to the most.',
    );
  }
  const [min, max] = [quantiles[0], quantiles.at(-1)] as [number, number];
  return { min: Math.round(min), max: Math.round(max), distribution: [...quantiles] };
}

/** A boolean counts as 0 or 1. */
const oddsOf = ({ expected, test }: Rule): Rule =>
  rules.either(
    rules.custom(expected, (value) => typeof value === 'boolean' || test(value)),
    rules.function,
  );

export const oddsRule: Rule = oddsOf(rules.number(0, 1));
export const weightRule: Rule = oddsOf(rules.number(0));

/** For a value that passes `oddsRule` or `weightRule`. */
export function compileOdds(odds: Odds<AnyContext>): CompiledOdds {
  return typeof odds === 'function' ? odds : Number(odds);
}

/** Throws if none of the choices can be taken. */
export function checkWeights(owner: string, choices: readonly { weight: CompiledOdds }[]): void {
  if (choices.every(({ weight }) => weight === 0)) {
    throw new SynodeError(`${owner}: every weight is 0. Give one a weight above 0.`);
  }
}

/** The counts that are possible. A function may return any. */
export function rangeOf(count: CompiledCount): Range {
  return typeof count === 'function' ? { min: 0, max: Infinity } : count;
}
