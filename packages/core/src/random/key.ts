// Everything in this folder decides seeded output, so none of its arithmetic may ever change.

/** 128 bits, as four signed words, that name one generator. */
export interface Key {
  readonly a: number;
  readonly b: number;
  readonly c: number;
  readonly d: number;
}

/** The fractional digits of pi: a start with nothing up its sleeve. */
const PI: Key = { a: 0x243f6a88, b: 0x85a308d3 | 0, c: 0x13198a2e, d: 0x03707344 };

/** MurmurHash3's finaliser: one to one, and each bit in flips half of the bits out. */
function scramble(word: number): number {
  word = Math.imul(word ^ (word >>> 16), 0x85ebca6b);
  word = Math.imul(word ^ (word >>> 13), 0xc2b2ae35);
  return word ^ (word >>> 16);
}

/**
 * The key of child number `index` under `label`. The mix can be undone, so two indexes never share
 * a key, and any child is reached without making those before it.
 */
export function deriveKey(parent: Key, label: Key, index = 0): Key {
  let a = parent.a ^ label.a ^ index;
  let b = parent.b ^ label.b ^ (index / 0x1_0000_0000);
  let c = parent.c ^ label.c;
  let d = parent.d ^ label.d;
  for (let round = 0; round < 2; round++) {
    a = scramble((a + d) | 0);
    b = scramble((b + a) | 0);
    c = scramble((c + b) | 0);
    d = scramble((d + c) | 0);
  }
  return { a, b, c, d };
}

/** The key that a text stands for. */
export function keyOf(text: string): Key {
  let key = deriveKey({ a: 0, b: 0, c: 0, d: 0 }, PI, text.length);
  for (let i = 0; i < text.length; i++) key = deriveKey(key, PI, text.charCodeAt(i));
  return key;
}
