import type { Key } from './key.ts';
import { formatUuid } from './uuid.ts';

/**
 * xoshiro128** by Blackman and Vigna. It is written out here because a run gives it a new key for
 * every event, which has to cost no allocation.
 */
export class Xoshiro {
  private a = 0;
  private b = 0;
  private c = 0;
  private d = 0;

  /** Starts again from `key`. */
  reset(key: Key): this {
    this.a = key.a;
    this.b = key.b;
    this.c = key.c;
    this.d = key.d;
    return this;
  }

  /** Takes a new key from `parent`, which moves on by four words however much this one draws. */
  splitFrom(parent: Xoshiro): void {
    this.a = parent.word();
    this.b = parent.word();
    this.c = parent.word();
    this.d = parent.word();
  }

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
    return ((this.word() >>> 5) * 0x400_0000 + (this.word() >>> 6)) / 0x20_0000_0000_0000;
  }

  /** A whole number from `min` to `max`, both included. */
  int(min: number, max: number): number {
    return min + Math.floor(this.fraction() * (max - min + 1));
  }

  uuid(): string {
    return formatUuid(this.word(), this.word(), this.word(), this.word());
  }
}
