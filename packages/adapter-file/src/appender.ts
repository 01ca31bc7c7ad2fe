import { closeSync, openSync, writeFileSync } from 'node:fs';

/**
 * Writes to any number of files through one handle at a time. The calls are synchronous, since
 * nothing else reaches the disk while a synchronous loop is producing events.
 */
export class Appender {
  #open: { path: string; fd: number } | undefined;

  /** Creates a file, or empties it. */
  create(path: string): void {
    this.#switchTo(path, 'w');
  }

  append(path: string, text: string): void {
    writeFileSync(this.#open?.path === path ? this.#open.fd : this.#switchTo(path, 'a'), text);
  }

  release(): void {
    const fd = this.#open?.fd;
    this.#open = undefined;
    if (fd !== undefined) closeSync(fd);
  }

  /** Releases the handle after a failure. */
  discard(): void {
    try {
      this.release();
    } catch {
      // A network disk repeats the failed write's error here, and that one is being reported.
    }
  }

  #switchTo(path: string, flags: 'w' | 'a'): number {
    this.release();
    this.#open = { path, fd: openSync(path, flags) };
    return this.#open.fd;
  }
}
