/** Seeded random values. A wrong argument throws. */
export interface Random {
  /** A number from 0 up to but not including 1. */
  next: () => number;
  /** A whole number from `min` to `max`, both included. */
  int: (min: number, max: number) => number;
  /** A number from `min` up to but not including `max`. */
  float: (min: number, max: number) => number;
  /** `true` with the given probability, from 0 to 1. */
  chance: (probability: number) => boolean;
  /** One item of a list. */
  pick: <const T>(list: readonly T[]) => T;
  /** A key of `{ free: 8, pro: 2 }`, or a value of `[[value, weight], …]`, as likely as its weight. */
  weighted: {
    <const T>(choices: readonly (readonly [value: T, weight: number])[]): T;
    <K extends string | number>(choices: Readonly<Record<K, number>>): `${K}`;
  };
  /** A copy of a list, in random order. */
  shuffle: <T>(list: readonly T[]) => T[];
  /** `count` items of a list, none taken twice, in random order. */
  sample: <T>(list: readonly T[], count: number) => T[];
  /** A draw from a bell curve. The defaults are 0 and 1. */
  normal: (mean?: number, standardDeviation?: number) => number;
  /** A version 4 UUID. */
  uuid: () => string;
}
