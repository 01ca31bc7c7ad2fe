// Everything in this folder decides seeded output, so none of its arithmetic may ever change.

/** MurmurHash3's mix of one word: one to one, and each bit in flips half of the bits out. */
function mix(word: number): number {
  word = Math.imul(word ^ (word >>> 16), 0x85ebca6b);
  word = Math.imul(word ^ (word >>> 13), 0xc2b2ae35);
  return word ^ (word >>> 16);
}

/**
 * 128 bits, as four signed words, that name one user, visit, event or generator. A run needs a new
 * key for every event, so a key is changed in place.
 */
export class Key {
  a = 0;
  b = 0;
  c = 0;
  d = 0;

  set(a: number, b: number, c: number, d: number): this {
    this.a = a | 0;
    this.b = b | 0;
    this.c = c | 0;
    this.d = d | 0;
    return this;
  }

  /**
   * Becomes child number `index` of `parent` under `label`, by MurmurHash3's 128-bit finaliser. That
   * can be undone, so two indexes never share a key, and any child is reached without those before.
   */
  derive(parent: Key, label: Key, index = 0): this {
    let b = parent.b ^ label.b ^ (index / 0x1_0000_0000);
    let c = parent.c ^ label.c;
    let d = parent.d ^ label.d;
    let a = ((parent.a ^ label.a ^ Math.imul(index, 0x9e3779b9)) + b + c + d) | 0;
    b = mix((b + a) | 0);
    c = mix((c + a) | 0);
    d = mix((d + a) | 0);
    a = (mix(a) + b + c + d) | 0;
    this.a = a;
    this.b = (b + a) | 0;
    this.c = (c + a) | 0;
    this.d = (d + a) | 0;
    return this;
  }
}

/** The fractional digits of pi, as an arbitrary constant. */
const PI = new Key().set(0x243f6a88, 0x85a308d3, 0x13198a2e, 0x03707344);

/** The key that a text stands for. */
export function keyOf(text: string): Key {
  const key = new Key();
  key.derive(key, PI, text.length);
  for (let i = 0; i < text.length; i++) key.derive(key, PI, text.charCodeAt(i));
  return key;
}
