import { type Rule, rules } from '../diagnostics/rules.ts';
import { type Key, keyOf } from './key.ts';

/** Fixes every random choice. `7` and `'7'` are the same seed. */
export type Seed = number | string;

export const seedRule: Rule = rules.custom(
  'a finite number or a non-empty string',
  (value) => Number.isFinite(value) || rules.text.test(value),
);

/** The key that all of a run's generators descend from. */
export function rootKey(seed: Seed): Key {
  return keyOf(String(seed));
}

/** A fresh seed. It comes from `crypto`, since tests often stub `Math.random`. */
export function drawSeed(): number {
  return crypto.getRandomValues(new Uint8Array(6)).reduce((seed, byte) => seed * 256 + byte, 0);
}
