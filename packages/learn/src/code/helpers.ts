// The functions that a learned module declares for itself, so that it needs only core and Zod. Each
// is here twice: as a function for the returned journey, and as text for the source.
import type { Context, Random, TimeSpan } from '@synode/core';

/** What the functions of a learned journey are given. */
export type LearnedContext = Context<
  Record<string, unknown>,
  Record<string, unknown>,
  { events: number }
>;

export const seconds = (quantiles: readonly number[]): TimeSpan => ({
  quantiles: quantiles.map((value) => value * 1000),
});

export function between(random: Random, quantiles: readonly number[], decimals = 0): number {
  const [low = 0, high = 0] = quantiles.slice(random.int(0, quantiles.length - 2));
  return Number(random.float(low, high).toFixed(decimals)) || 0;
}

export const whole =
  ({ unit, quantiles }: { unit: number; quantiles: readonly number[] }) =>
  ({ random }: LearnedContext): number =>
    unit * 1000 * Math.floor(between(random, quantiles, 6));

const CHARACTERS = {
  digits: '0123456789',
  hex: '0123456789abcdef',
  lower: 'abcdefghijklmnopqrstuvwxyz',
  upper: 'ABCDEFGHIJKLMNOPQRSTUVWXYZ',
  mixed: 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789',
};

/** What a placeholder in a pattern can stand for. */
export type Alphabet = keyof typeof CHARACTERS;

export function madeUp(random: Random, pattern: string): string {
  const draw = (kind: Alphabet): string =>
    CHARACTERS[kind].charAt(random.int(0, CHARACTERS[kind].length - 1));
  return pattern
    .replace(/\{uuid\}/g, () => random.uuid())
    .replace(/\{(digits|hex|lower|upper|mixed):(\d{1,3})\}/g, (_, kind: Alphabet, length: string) =>
      Array.from({ length: Number(length) }, () => draw(kind)).join(''),
    );
}

export const counted =
  <P>(payload: (context: LearnedContext) => P) =>
  (context: LearnedContext): P => {
    context.userState.events++;
    return payload(context);
  };

/** For each range of a user's events so far, its upper end and its factor. */
export type EndFactors = readonly { readonly upTo: number; readonly factor: number }[];

export const endingWith =
  (factors: EndFactors) =>
  (weight: number) =>
  ({ userState }: LearnedContext): number =>
    weight * (factors.find(({ upTo }) => userState.events <= upTo)?.factor ?? 1);

/** A helper's text, and the names that it needs in turn. */
export interface HelperSource {
  readonly text: string;
  readonly needs: readonly string[];
}

export const HELPERS: Readonly<Record<string, HelperSource>> = {
  seconds: {
    needs: ['TimeSpan'],
    text: `/** A wait with these quantiles, which are evenly spaced from the least to the most. */
function seconds(quantiles: number[]): TimeSpan {
  return { quantiles: quantiles.map((value) => value * 1000) };
}`,
  },
  whole: {
    needs: ['Random', 'between'],
    text: `/** A wait of a whole number of units, each so many seconds long. That number is rounded down. */
function whole({ unit, quantiles }: { unit: number; quantiles: number[] }) {
  return ({ random }: { random: Random }) =>
    unit * 1000 * Math.floor(between(random, quantiles, 6));
}`,
  },
  between: {
    needs: ['Random'],
    text: `/** A number with these quantiles, which are evenly spaced from the least to the most. */
function between(random: Random, quantiles: number[], decimals = 0): number {
  const [low = 0, high = 0] = quantiles.slice(random.int(0, quantiles.length - 2));
  return Number(random.float(low, high).toFixed(decimals)) || 0;
}`,
  },
  madeUp: {
    needs: ['Random'],
    text: String.raw`/** The pattern, with random text for each {uuid}, {digits:4}, {hex:8} and the like. */
function madeUp(random: Random, pattern: string): string {
  const characters = {
${Object.entries(CHARACTERS)
  .map(([kind, characters]) => `    ${kind}: '${characters}',`)
  .join('\n')}
  };
  type Kind = keyof typeof characters;
  const draw = (kind: Kind) => characters[kind].charAt(random.int(0, characters[kind].length - 1));
  return pattern
    .replace(/\{uuid\}/g, () => random.uuid())
    .replace(/\{(digits|hex|lower|upper|mixed):(\d{1,3})\}/g, (_, kind: Kind, length: string) =>
      Array.from({ length: Number(length) }, () => draw(kind)).join(''),
    );
}`,
  },
  counted: {
    needs: ['EventContext'],
    text: `/** The same payload, which also counts the user's events for \`ending\`. */
function counted<Payload>(payload: (context: EventContext) => Payload) {
  return (context: EventContext) => {
    context.userState.events++;
    return payload(context);
  };
}`,
  },
  ending: {
    needs: ['EventContext', 'endFactors'],
    text: `/** The weight of a transition that ends the user, scaled by how many events they have had. */
function ending(weight: number) {
  return ({ userState }: EventContext) =>
    weight * (endFactors.find(({ upTo }) => userState.events <= upTo)?.factor ?? 1);
}`,
  },
};
