import type { Event } from '../events/event.ts';
import { SynodeError } from '../synode-error.ts';
import { messageOf, show } from '../utils/format.ts';
import type { RunSummary } from './summary.ts';

/** Gathers what `debug` reports beyond the summary, and writes the report. */
export class Telemetry {
  readonly #path: string;
  readonly #started = performance.now();
  readonly #byName = new Map<string, number>();

  constructor(path = './synode-telemetry.json') {
    this.#path = path;
  }

  count({ name }: Event): void {
    this.#byName.set(name, (this.#byName.get(name) ?? 0) + 1);
  }

  write({ validation, ...summary }: RunSummary): void {
    const eventsByName = Object.fromEntries(this.#byName);
    const durationMs = Math.round(performance.now() - this.#started);
    const report = { ...summary, eventsByName, durationMs, validation };
    try {
      // Not imported, so that core still bundles for a browser.
      const fs = process.getBuiltinModule('node:fs');
      fs.mkdirSync(process.getBuiltinModule('node:path').dirname(this.#path), { recursive: true });
      fs.writeFileSync(this.#path, `${JSON.stringify(report, undefined, 2)}\n`);
    } catch (cause) {
      throw new SynodeError(
        `Could not write telemetry to ${show(this.#path, Infinity)}: ${messageOf(cause)}. ` +
          'Set telemetryPath to a writable file, or turn debug off.',
        { cause },
      );
    }
  }
}
