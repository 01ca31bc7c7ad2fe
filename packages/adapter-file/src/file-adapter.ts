import { mkdirSync } from 'node:fs';
import { resolve } from 'node:path';
import type { Event, OutputAdapter } from '@synode/core';
import { eventToJson, FlushPolicy } from '@synode/core/internal/output';
import { Appender } from './appender.ts';
import { dailyFiles } from './daily-files.ts';
import { FileBuffer } from './file-buffer.ts';
import { fileError } from './file-error.ts';
import { createFormat } from './format.ts';
import { checkFileOptions, type FileAdapterOptions } from './options.ts';
import type { OutputFile } from './output-file.ts';

/**
 * Writes events to a JSONL, JSON or CSV file, or to one file for each day.
 *
 * @example
 * ```ts
 * import { FileAdapter } from '@synode/adapter-file';
 * import { generate } from '@synode/core';
 * import { shop } from '@synode/fixtures';
 *
 * // Writes out/daily/events-2026-01-01.csv, and one more file for each later day.
 * const adapter = new FileAdapter({ path: 'out/daily', format: 'csv', partition: 'daily' });
 * await generate(shop.journeys, { users: 100, seed: 1, adapter });
 * ```
 */
export class FileAdapter implements OutputAdapter {
  readonly #path: string;
  readonly #fileFor: (event: Event) => OutputFile;
  readonly #appender = new Appender();
  readonly #buffer = new FileBuffer();
  readonly #policy = new FlushPolicy(this.#flush.bind(this), (task) => {
    process.nextTick(task);
  });
  /** The files that the next `close` has to finish. */
  readonly #unfinished = new Set<OutputFile>();
  #closed = false;
  /** Once a write has failed the output has a gap, so every call fails, up to and with `close`. */
  #failure: Error | undefined;

  constructor(options: FileAdapterOptions) {
    checkFileOptions(options);
    this.#path = resolve(options.path);
    const fileAt = createFormat(options, this.#appender);
    if (options.partition === 'daily') {
      this.#fileFor = dailyFiles(this.#path, options, fileAt);
    } else {
      const file = fileAt(this.#path);
      this.#fileFor = () => file;
      this.#unfinished.add(file);
    }
  }

  /** Adds an event. There is never anything to wait for: a returned promise is a failure. */
  write(event: Event): Promise<void> | void {
    if (this.#failure) return Promise.reject(this.#failure);
    try {
      const file = this.#fileFor(event);
      this.#buffer.add(file, file.encode?.(event) ?? eventToJson(event));
    } catch (error) {
      return Promise.reject(error as Error);
    }
    this.#closed = false;
    if (!this.#buffer.full && !this.#policy.due()) return;
    const failure = this.#flush();
    if (failure) return Promise.reject(failure);
  }

  /** Completes the files. Events written afterwards are added to the same ones. */
  close(): Promise<void> {
    if (this.#closed) return Promise.resolve();
    this.#closed = true;
    this.#flush();
    if (this.#unfinished.size === 0) {
      // With no events there is no day to name a file for, but the folder is there to be read.
      this.#attempt(this.#path, () => mkdirSync(this.#path, { recursive: true }));
    }
    for (const file of this.#unfinished) {
      if (!this.#failure) this.#attempt(file.path, file.finish.bind(file));
      if (this.#failure) this.#attempt(file.path, file.abandon.bind(file));
    }
    this.#unfinished.clear();
    const failure = this.#failure;
    this.#failure = undefined;
    return failure ? Promise.reject(failure) : Promise.resolve();
  }

  #flush(): Error | undefined {
    for (const [file, rows] of this.#buffer.take()) {
      if (this.#failure) break;
      this.#unfinished.add(file);
      this.#attempt(file.path, () => {
        file.write(rows);
      });
    }
    return this.#failure;
  }

  #attempt(path: string, action: () => void): void {
    try {
      action();
    } catch (cause) {
      this.#failure ??= fileError(path, cause);
      this.#appender.discard();
    }
  }
}
