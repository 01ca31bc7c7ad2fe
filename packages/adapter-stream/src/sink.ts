import { finished, type Writable } from 'node:stream';
import { SynodeError } from '@synode/core/internal/diagnostics';
import { messageOf } from '@synode/core/internal/utils';

/** A Writable whose backpressure, errors and end can be awaited. */
export class Sink {
  readonly #stream: Writable;
  readonly #stopWatching: () => void;
  /** Resolves when the stream is over, for whatever reason. */
  readonly #over: Promise<void>;
  readonly #waiting: (() => void)[] = [];
  #writesInFlight = 0;
  /** What `write` last returned. `writableNeedDrain` ignores middleware, such as compression. */
  #full = false;
  #failure: SynodeError | undefined;

  constructor(stream: Writable) {
    this.#stream = stream;
    let over!: () => void;
    this.#over = new Promise((resolve) => (over = resolve));
    // Watching from the start, since a file that cannot be opened fails before the first write.
    this.#stopWatching = finished(stream, { readable: false }, (error) => {
      if (error) this.#fail(error);
      else this.#wake();
      over();
    });
    // Middleware that wraps a response's `write` often drops the callback.
    stream.on('drain', this.#wake);
  }

  get failure(): SynodeError | undefined {
    return this.#failure;
  }

  /** Whether the stream is full or broken, so that a producer should await `written`. */
  get blocked(): boolean {
    return this.#full || !this.#stream.writable || this.#failure !== undefined;
  }

  /** Never throws: a failure comes out of the next `written` or `end`. */
  write(text: string): void {
    if (this.#failure) return;
    this.#writesInFlight++;
    try {
      if (this.#stream.writableEnded) throw new SynodeError('something else has ended it.');
      this.#full = !this.#stream.write(text, this.#afterWrite);
    } catch (error) {
      this.#fail(error);
    }
  }

  /** Resolves when the stream has taken all that was written, and rejects if it cannot. */
  async written(): Promise<void> {
    // A mocked `write` never calls back, but neither does it fill the stream.
    const expectsCallback = this.#stream.writableLength > 0 || this.blocked;
    if (this.#writesInFlight > 0 && expectsCallback && !this.#failure) {
      await new Promise<void>((resolve) => this.#waiting.push(resolve));
    }
    if (this.#failure) throw this.#failure;
  }

  /** Ends the stream and waits for it. The process's own streams are only waited for. */
  async end(): Promise<void> {
    const stream = this.#stream;
    if (stream === process.stdout || stream === process.stderr) {
      await this.written();
      this.#stopWatching();
      stream.off('drain', this.#wake);
      return;
    }
    if (stream.writable) stream.end();
    else await this.written();
    if (!this.#failure) await this.#over;
    if (this.#failure) throw this.#failure;
  }

  readonly #afterWrite = (error?: Error | null): void => {
    this.#writesInFlight--;
    if (error) this.#fail(error);
    else if (this.#writesInFlight === 0) this.#wake();
  };

  readonly #wake = (): void => {
    this.#full = false;
    for (const resolve of this.#waiting.splice(0)) resolve();
  };

  #fail(error: unknown): void {
    // A write to a broken stream says only that it is destroyed. The stream knows why.
    const cause = this.#stream.errored ?? error;
    this.#failure ??= new SynodeError(
      `StreamAdapter could not write to its stream: ${messageOf(cause)}`,
      { cause },
    );
    this.#wake();
  }
}
