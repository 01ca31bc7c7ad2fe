// Expressions that give a new value for each event.
import { setKey } from '@synode/core/internal/utils';
import { arrowBody, type Code, keyCode, memberCode, namesIn } from './code.ts';
import { type Expression, list, literal, literals, object, type Primitive } from './expression.ts';
import { between, type LearnedContext, madeUp } from './helpers.ts';

/** Its code is the body of a function of the context, and its value is that function. */
export type Draw<T = unknown> = Expression<(context: LearnedContext) => T>;

/** A value, and its weight. */
export type Choice<T> = readonly [value: T, weight: number];

const CONTEXT_FIELDS = ['random', 'traits', 'state', 'now', 'userId', 'sessionId'] as const;
const RANDOM = { name: 'random' };
const NOW = { name: 'now' };

/** The function itself. `type` annotates its parameter. */
export function toFunction<T>({ value, code }: Draw<T>, type: string): Draw<T> {
  const names = namesIn(code);
  const used = CONTEXT_FIELDS.filter((field) => names.has(field));
  const parameter = used.length > 0 ? [`{ ${used.join(', ')} }: `, { name: type }] : '';
  return { value, code: ['(', parameter, ') => ', arrowBody(code)] };
}

export function constant<T extends Primitive>(given: T): Draw<T> {
  const { value, code } = literal(given);
  return { value: () => value, code };
}

export const contextId = (name: 'userId' | 'sessionId'): Draw<string> => ({
  value: (context) => context[name],
  code: { name },
});

export const stored = (name: 'traits' | 'state', key: string): Draw => ({
  value: (context) => context[name][key],
  code: [{ name }, memberCode(key)],
});

export const chance = (probability: number): Draw<boolean> => ({
  value: ({ random }) => random.chance(probability),
  code: [RANDOM, `.chance(${probability})`],
});

export const integer = (min: number, max: number): Draw<number> => ({
  value: ({ random }) => random.int(min, max),
  code: [RANDOM, `.int(${min}, ${max})`],
});

const weighted = <T>(value: Draw<T>['value'], choices: Code): Draw<T> => ({
  value,
  code: [RANDOM, '.weighted(', choices, ')'],
});

export function oneOfTexts(choices: readonly Choice<string>[]): Draw<string> {
  if (choices.length === 1) return constant((choices[0] as Choice<string>)[0]);
  const weights = object(
    choices.map(([text, weight]) => [text, literal(weight)]),
    'fill',
  );
  return weighted(({ random }) => random.weighted(weights.value), weights.code);
}

export function oneOfNumbers(choices: readonly Choice<number>[]): Draw<number> {
  if (choices.length === 1) return constant((choices[0] as Choice<number>)[0]);
  const pairs = list(choices.map(literals), 'fill') as Expression<[number, number][]>;
  return weighted(({ random }) => random.weighted(pairs.value), pairs.code);
}

export function byQuantiles(given: readonly number[], decimals: number): Draw<number> {
  if (given[0] === given.at(-1)) return constant(Number(given[0]?.toFixed(decimals)));
  const quantiles = literals(given);
  return {
    value: ({ random }) => between(random, quantiles.value, decimals),
    code: [
      { name: 'between' },
      '(',
      RANDOM,
      ', ',
      quantiles.code,
      decimals ? `, ${decimals})` : ')',
    ],
  };
}

export const fromPattern = (pattern: Draw<string>): Draw<string> => ({
  value: (context) => madeUp(context.random, pattern.value(context)),
  code: [{ name: 'madeUp' }, '(', RANDOM, ', ', pattern.code, ')'],
});

export const toBigInt = (number: Draw<number>): Draw<bigint> => ({
  value: (context) => BigInt(number.value(context)),
  code: ['BigInt(', number.code, ')'],
});

export const secondsFromNow = (seconds: Draw<number>): Draw<Date> => ({
  value: (context) => new Date(+context.now + 1000 * seconds.value(context)),
  code: ['new Date(+', NOW, ' + 1000 * ', seconds.code, ')'],
});

export const isoText = (date: Draw<Date>, isDay: boolean): Draw<string> => ({
  value: (context) =>
    date
      .value(context)
      .toISOString()
      .slice(0, isDay ? 10 : undefined),
  code: [date.code, '.toISOString()', isDay ? '.slice(0, 10)' : ''],
});

/** A time as a number, in units of so many milliseconds. */
export const epochOf = (date: Draw<Date>, unit: number): Draw<number> => ({
  value: (context) => Math.floor(+date.value(context) / unit),
  code: unit === 1 ? ['+', date.code] : ['Math.floor(+', date.code, ` / ${unit})`],
});

export const fixedText = (number: Draw<number>, decimals: number): Draw<string> => ({
  value: (context) => number.value(context).toFixed(decimals),
  code:
    typeof number.code === 'string'
      ? `(${number.code}).toFixed(${decimals})`
      : [number.code, `.toFixed(${decimals})`],
});

/** Tells a reader that values which look real are not. */
export const markMadeUp = <T>({ value, code }: Draw<T>): Draw<T> => ({
  value,
  code: ['/* made up */ ', code],
});

export const either = (test: Draw<boolean>, yes: Draw, no: Draw): Draw => ({
  value: (context) => (test.value(context) ? yes : no).value(context),
  code: { test: test.code, yes: yes.code, no: no.code },
});

export const EMPTY_ARRAY: Draw<never[]> = { value: () => [], code: '[]' };

export const arrayOf = (length: Draw<number>, item: Draw): Draw<unknown[]> => ({
  value: (context) => Array.from({ length: length.value(context) }, () => item.value(context)),
  code: ['Array.from({ length: ', length.code, ' }, () => ', arrowBody(item.code), ')'],
});

/** A field of an object. With `when`, it is there only if that is true. */
export interface DrawnField {
  readonly key: string;
  readonly draw: Draw;
  readonly when?: Draw<boolean> | undefined;
}

export function objectOf(fields: readonly DrawnField[]): Draw<Record<string, unknown>> {
  const items = fields.map(({ key, draw, when }): Code => {
    const property = [keyCode(key), ': ', draw.code];
    return when ? ['...(', when.code, ' && ', { pair: '{}', items: [property] }, ')'] : property;
  });
  return {
    value(context) {
      const drawn: Record<string, unknown> = {};
      for (const { key, draw, when } of fields) {
        if (when?.value(context) ?? true) setKey(drawn, key, draw.value(context));
      }
      return drawn;
    },
    code: { pair: '{}', items },
  };
}
