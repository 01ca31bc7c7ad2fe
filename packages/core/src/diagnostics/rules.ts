import { isDate, isRecord } from '../utils/guards.ts';

/** What one option must be. */
export interface Rule {
  /** Completes "must be …". */
  readonly expected: string;
  readonly test: (value: unknown) => boolean;
  readonly required?: boolean;
}

const bounds = (min: number, max: number): string =>
  max === Infinity ? `of ${min} or more` : `from ${min} to ${max}`;

const custom = (expected: string, test: Rule['test']): Rule => ({ expected, test });

const number = (min: number, max = Infinity): Rule =>
  custom(
    `a number ${bounds(min, max)}`,
    (value) => typeof value === 'number' && Number.isFinite(value) && value >= min && value <= max,
  );

const integer = (min: number, max = Infinity): Rule =>
  custom(
    `a whole number ${bounds(min, max)}`,
    (value) => Number.isSafeInteger(value) && number(min, max).test(value),
  );

const oneOf = (...choices: readonly (string | number)[]): Rule =>
  custom(
    choices.map((choice) => (typeof choice === 'string' ? `'${choice}'` : choice)).join(' or '),
    (value) => choices.includes(value as string),
  );

const either = (...options: readonly Rule[]): Rule =>
  custom(options.map(({ expected }) => expected).join(', or '), (value) =>
    options.some(({ test }) => test(value)),
  );

const listOf = (item: Rule): Rule =>
  custom(
    `an array in which each item is ${item.expected}`,
    (value) => Array.isArray(value) && Array.from(value).every(item.test),
  );

const nonEmpty = (list: Rule): Rule =>
  custom(
    list.expected.replace('an array', 'a non-empty array'),
    (value) => list.test(value) && (value as unknown[]).length > 0,
  );

const required = (rule: Rule): Rule => ({ ...rule, required: true });

/** The rules that `checkOptions` takes. */
export const rules = {
  custom,
  number,
  integer,
  oneOf,
  either,
  listOf,
  nonEmpty,
  required,
  /** For an option that is checked elsewhere. */
  anything: custom('given', () => true),
  array: custom('an array', Array.isArray),
  boolean: custom('true or false', (value) => typeof value === 'boolean'),
  date: custom('a valid Date', (value) => isDate(value) && !Number.isNaN(+value)),
  function: custom('a function', (value) => typeof value === 'function'),
  object: custom('an object', isRecord),
  positive: custom('a number above 0', (value) => value !== 0 && number(0).test(value)),
  text: custom('a non-empty string', (value) => typeof value === 'string' && value !== ''),
} as const;
