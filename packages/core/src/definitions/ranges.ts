import { checkOptions } from '../diagnostics/check-options.ts';
import { type Rule, rules } from '../diagnostics/rules.ts';
import { DISTRIBUTIONS, type Span } from '../random/distributions.ts';
import { SynodeError } from '../synode-error.ts';
import type { Range } from './compiled.ts';
import type { Count, TimeSpan } from './step.ts';

const orRange = (rule: Rule): Rule =>
  rules.either(rule, rules.custom('{ min, max }', rules.object.test));

const whole = rules.integer(0);
const milliseconds = rules.custom('milliseconds, 0 or more', rules.number(0).test);

export const countRule: Rule = orRange(whole);
export const spanRule: Rule = orRange(milliseconds);
export const oddsRule: Rule = rules.either(rules.number(0, 1), rules.function);

function toRange(owner: string, given: Count, end: Rule, more?: Record<string, Rule>): Range {
  if (typeof given === 'number') return { min: given, max: given };
  checkOptions(owner, given, { min: rules.required(end), max: rules.required(end), ...more });
  const { min, max } = given;
  if (min > max) throw new SynodeError(`${owner}: min is ${min}, above max of ${max}. Swap them.`);
  return { min, max };
}

/** For a value that passes `countRule`. */
export function compileCount(owner: string, count: Count = 1): Range {
  return toRange(owner, count, whole);
}

/** For a value that passes `spanRule`. */
export function compileSpan(owner: string, span: TimeSpan): Span {
  const { min, max } = toRange(owner, span, milliseconds, {
    distribution: rules.oneOf(...DISTRIBUTIONS),
  });
  const distribution = typeof span === 'number' ? undefined : span.distribution;
  return { min: Math.round(min), max: Math.round(max), distribution: distribution ?? 'uniform' };
}
