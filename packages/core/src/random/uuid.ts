import { Key } from './key.ts';

const DIGITS = Array.from('0123456789abcdef', (digit) => digit.charCodeAt(0));
const DASH = 0x2d;
const VERSION = 0x34;

const fromCodes = String.fromCharCode as (...codes: (number | undefined)[]) => string;

/** A key as a version 4 UUID. One call makes a flat string; joined pieces would be a rope. */
export function uuidOf({ a, b, c, d }: Key): string {
  const x = DIGITS;
  // prettier-ignore
  return fromCodes(
    x[a >>> 28], x[(a >>> 24) & 15], x[(a >>> 20) & 15], x[(a >>> 16) & 15],
    x[(a >>> 12) & 15], x[(a >>> 8) & 15], x[(a >>> 4) & 15], x[a & 15], DASH,
    x[b >>> 28], x[(b >>> 24) & 15], x[(b >>> 20) & 15], x[(b >>> 16) & 15], DASH,
    VERSION, x[(b >>> 8) & 15], x[(b >>> 4) & 15], x[b & 15], DASH,
    x[8 | ((c >>> 28) & 3)], x[(c >>> 24) & 15], x[(c >>> 20) & 15], x[(c >>> 16) & 15], DASH,
    x[(c >>> 12) & 15], x[(c >>> 8) & 15], x[(c >>> 4) & 15], x[c & 15],
    x[d >>> 28], x[(d >>> 24) & 15], x[(d >>> 20) & 15], x[(d >>> 16) & 15],
    x[(d >>> 12) & 15], x[(d >>> 8) & 15], x[(d >>> 4) & 15], x[d & 15],
  );
}

/** The bits of a UUID, as a key. */
export function keyOfUuid(uuid: string): Key {
  const hex = uuid.replaceAll('-', '');
  const word = (index: number): number => parseInt(hex.slice(index * 8, index * 8 + 8), 16);
  return new Key().set(word(0), word(1), word(2), word(3));
}
