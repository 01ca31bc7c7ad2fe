import { JsonArray } from '@synode/core/internal/output';
import type { Sink } from './sink.ts';
import { Spool } from './spool.ts';
import type { Writer } from './writer.ts';

/** One JSON array, of which the stream sees nothing until the end. */
export class ArrayWriter implements Writer {
  readonly #sink: Sink;
  readonly #array = new JsonArray();
  readonly #spool = new Spool();

  constructor(sink: Sink) {
    this.#sink = sink;
  }

  write(json: string): Promise<void> | undefined {
    this.#spool.add(this.#array.add([json]));
    const failure = this.#spool.failure ?? this.#sink.failure;
    return failure && Promise.reject(failure);
  }

  async finish(): Promise<void> {
    try {
      this.#spool.add(this.#array.end());
      for (const text of this.#spool.read()) {
        this.#sink.write(text);
        if (this.#sink.blocked) await this.#sink.written();
      }
    } finally {
      this.#spool.dispose();
    }
  }
}
