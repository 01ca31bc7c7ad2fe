import type { EventOf, Journeys, TraitsOf } from '../definitions/journey.ts';
import { DONE, isPending } from '../delivery/source.ts';
import { ConsoleAdapter, OUTPUT_CLOSED } from '../output/console-adapter.ts';
import type { OutputAdapter } from '../output/output-adapter.ts';
import { SynodeError } from '../synode-error.ts';
import { messageOf } from '../utils/format.ts';
import { isRecord, isThenable } from '../utils/guards.ts';
import type { GenerateOptions } from './options.ts';
import { Run } from './run.ts';
import type { RunSummary } from './summary.ts';

/**
 * Writes each user's events to an adapter, one user after another, and then closes it.
 *
 * @example
 * ```ts
 * import { FileAdapter } from '@synode/adapter-file';
 * import { generate } from '@synode/core';
 * import { shop } from '@synode/fixtures';
 *
 * const adapter = new FileAdapter({ path: 'out/events.jsonl', format: 'jsonl' });
 * const summary = await generate(shop.journeys, { users: 1_000, seed: 1, adapter });
 * console.log(summary.events);
 * ```
 */
export function generate<J extends Journeys>(
  journeys: J,
  options?: GenerateOptions<EventOf<J>, TraitsOf<J>>,
): Promise<RunSummary>;
export async function generate(
  journeys: Journeys,
  options: GenerateOptions = {},
): Promise<RunSummary> {
  const run = new Run('generate', journeys, options);
  return writeRun(run, options, options.adapter ?? new ConsoleAdapter());
}

/** Writes a run's events to `adapter`, and closes it, also after a failure. */
export async function writeRun(
  run: Run,
  options: GenerateOptions,
  adapter: OutputAdapter,
): Promise<RunSummary> {
  const failures: unknown[] = [];
  for (const stage of [() => writeEvents(run, adapter), () => adapter.close?.()]) {
    try {
      await stage();
    } catch (error) {
      failures.push(error);
    }
  }
  run.finish(failures.length > 0 ? 'failed' : 'ended');
  if (failures.length === 0) return run.summary();

  const [error, alsoFailed] = failures;
  if (alsoFailed !== undefined && alsoFailed !== error) suppress(alsoFailed, error);
  const seed = `seed ${JSON.stringify(run.plan.seed)}`;
  // A built-in adapter does not know the seed. Messages that are not ours stay as they were.
  if (options.seed === undefined && error instanceof SynodeError && !error.message.includes(seed)) {
    error.message += ` (The run drew ${seed}.)`;
  }
  throw error;
}

/** Keeps the error of `close` within reach, since it may list events that were not delivered. */
function suppress(suppressed: unknown, primary: unknown): void {
  if (!isRecord(primary)) return;
  Reflect.defineProperty(primary, 'suppressed', { value: suppressed, configurable: true });
  if (primary instanceof SynodeError) {
    primary.message += `\nClosing the adapter failed too (see error.suppressed): ${messageOf(suppressed)}`;
  }
}

async function writeEvents(
  run: Run,
  adapter: OutputAdapter & { [OUTPUT_CLOSED]?: boolean },
): Promise<void> {
  while (!adapter[OUTPUT_CLOSED]) {
    let pulled = run.pull();
    if (isPending(pulled)) pulled = await pulled;
    if (typeof pulled !== 'number') {
      const written = adapter.write(pulled);
      if (isThenable(written)) await written;
    } else if (pulled === DONE) return;
  }
}
