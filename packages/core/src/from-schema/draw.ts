import type { UserContext } from '../definitions/context.ts';
import { keyOf } from '../random/key.ts';
import { type Random, randomOver } from '../random/random.ts';
import { keyOfUuid } from '../random/uuid.ts';
import { Xoshiro } from '../random/xoshiro.ts';
import type { Fields } from '../utils/guards.ts';
import type { Schema } from './spec.ts';

/** What `fromSchema` takes from a context. */
export type Source = Pick<UserContext, 'random' | 'now'>;

/** Where in a payload a value is being drawn, and how. */
export interface Draw {
  readonly context: Source;
  readonly random: Random;
  readonly path: Path;
  /** The schemas that enclose this value, outermost first. */
  readonly ancestors: readonly Schema[];
  /** How many values like this one the enclosing lists require. */
  readonly copies: number;
  /** How many values the schema has rejected here. */
  readonly attempt: number;
  /** Values from the usual range have failed a refinement, so draw from a wider one. */
  readonly wide: boolean;
  /** Deep in a recursive schema, so draw no more than is required. */
  readonly minimal: boolean;
}

/** Draws a value that `schema` accepts. `override` holds fields to set inside that value. */
export type DrawValue = (schema: Schema, draw: Draw, override?: Fields) => unknown;

export type Path = (string | number)[];

/** The draw for a field or an item of the value being drawn. */
export const inside = (draw: Draw, key: string | number): Draw => ({
  ...draw,
  path: [...draw.path, key],
});

/** Each attempt takes the next item, cyclically. */
export const inTurn = <T>(items: readonly T[], { attempt }: Draw): T =>
  items[attempt % items.length] as T;

/** Draws from `parent` once, and then returns an independent generator for each label. */
export function forkRandom(parent: Random): (label: string) => Random {
  const key = keyOfUuid(parent.uuid());
  return (label) => randomOver(new Xoshiro().derive(key, keyOf(label)));
}
