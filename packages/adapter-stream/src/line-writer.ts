import { FlushPolicy } from '@synode/core/internal/output';
import type { Sink } from './sink.ts';
import type { Writer } from './writer.ts';

/** JSONL. A chunk holds whole lines, and stops at the one that reaches `chunkSize`. */
export class LineWriter implements Writer {
  readonly #sink: Sink;
  readonly #chunkSize: number;
  readonly #policy = new FlushPolicy(this.finish.bind(this), (task) => {
    process.nextTick(task);
  });
  #text = '';

  constructor(sink: Sink, chunkSize: number) {
    this.#sink = sink;
    this.#chunkSize = chunkSize;
  }

  write(json: string): Promise<void> | undefined {
    this.#text += `${json}\n`;
    const sink = this.#sink;
    if (this.#text.length >= this.#chunkSize || this.#policy.due() || sink.blocked) this.finish();
    return sink.blocked ? sink.written() : undefined;
  }

  finish(): void {
    const text = this.#text;
    this.#text = '';
    if (text) this.#sink.write(text);
  }
}
