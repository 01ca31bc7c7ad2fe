import { Key } from './key.ts';

const LARGEST_31_BITS = 0x7fff_ffff;

/**
 * xoshiro128** by Blackman and Vigna. Its state is a key, which `set` or `derive` gives it. It is
 * written out here because no library can take a new state for every event without an allocation.
 */
export class Xoshiro extends Key {
  /** 32 bits, signed, because V8 keeps a signed word out of the heap. */
  word(): number {
    const { a, b } = this;
    const c = this.c ^ a;
    const d = this.d ^ b;
    this.a = a ^ d;
    this.b = b ^ c;
    this.c = c ^ (b << 9);
    this.d = (d << 11) | (d >>> 21);
    // Times 5, rotate, times 9. Shifts are less bytecode than Math.imul, so V8 inlines more.
    const scaled = (b << 2) + b;
    const rotated = (scaled << 7) | (scaled >>> 25);
    return ((rotated << 3) + rotated) | 0;
  }

  /** 53 bits, as a number from 0 up to but not including 1. */
  fraction(): number {
    return (this.word() >>> 5) / 0x800_0000 + (this.word() >>> 6) / 0x20_0000_0000_0000;
  }

  /** A whole number from 0 up to but not including `size`, which must be 1 or more. */
  below(size: number): number {
    if (size > LARGEST_31_BITS) return Math.floor(this.fraction() * size);
    for (;;) {
      const bits = this.word() >>> 1;
      const rest = bits % size;
      // Rejection sampling: the last, incomplete multiple of `size` would cause modulo bias.
      if (bits - rest <= LARGEST_31_BITS - size + 1) return rest;
    }
  }

  /** A whole number from `min` to `max`, both included. */
  int(min: number, max: number): number {
    return min + this.below(max - min + 1);
  }
}
