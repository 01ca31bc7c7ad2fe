import type { Callback, CompiledOdds, Range } from '../definitions/compiled.ts';
import type { DatasetReader } from '../definitions/dataset.ts';
import { counts, spans } from '../definitions/ranges.ts';
import type { Count, TimeSpan } from '../definitions/step.ts';
import {
  assertSyncResult,
  missingResultError,
  readResult,
  type ResultReader,
} from '../diagnostics/callback-results.ts';
import type { Payload } from '../events/event.ts';
import type { Span } from '../random/distributions.ts';
import { type Key, keyOf } from '../random/key.ts';
import { randomOver } from '../random/random.ts';
import { uuidOf } from '../random/uuid.ts';
import { Xoshiro } from '../random/xoshiro.ts';
import { SynodeError } from '../synode-error.ts';
import { show } from '../utils/format.ts';
import { isPlainObject } from '../utils/guards.ts';
import { describeMissingField } from './missing-fields.ts';
import { ReusedContext } from './reused-context.ts';
import type { Timeline } from './timeline.ts';

const EVENT = keyOf('event');
const ODDS = keyOf('odds');
const COUNT = keyOf('count');
const SPAN = keyOf('span');

const RESULTS = {
  state: "the visit's state",
  "the persona's traits": "the user's traits",
  "the persona's state": "the user's state",
};

type OddsRole = 'chance' | 'dropOff' | 'weight';

/** Calls the user's functions: all with one context, each with randomness of its own. */
export class CallbackRunner {
  readonly context: ReusedContext;
  /** The function that is running, for the message if it throws. */
  running: string | undefined;
  private readonly generator = new Xoshiro();

  constructor(dataset: DatasetReader, timeline: Timeline, hasGroups: boolean) {
    this.context = new ReusedContext(randomOver(this.generator), dataset, timeline, hasGroups);
  }

  /** Calls `callback` with a generator of its own, so what it draws changes no other value. */
  call<T>(
    role: keyof typeof RESULTS,
    callback: Callback<T>,
    parent: Key,
    label: Key,
    index = 0,
  ): T {
    this.generator.derive(parent, label, index);
    const result = assertSyncResult(this.run(role, callback));
    if (result === undefined) throw this.missingResult(callback, RESULTS[role]);
    this.running = undefined;
    return result;
  }

  /** The range that the function for a `repeat` or `sessions` returns. */
  count(role: string, callback: Callback<Count>, parent: Key, index = 0): Range {
    this.generator.derive(parent, COUNT, index);
    return this.read(role, callback, counts);
  }

  /** The span that the function for a `timeSpan` or `sessionGap` returns. */
  span(role: string, callback: Callback<TimeSpan>, parent: Key, index: number): Span {
    this.generator.derive(parent, SPAN, index);
    return this.read(role, callback, spans);
  }

  /** Starts event number `index` of a visit, and returns its id. Its `payload` comes next. */
  beginEvent(visit: Key, index: number): string {
    return uuidOf(this.generator.derive(visit, EVENT, index));
  }

  payload(make: Callback<unknown>): Payload {
    const result = this.run('payload', make);
    if (!isPlainObject(result)) this.rejectPayload(result, make);
    this.running = undefined;
    return result;
  }

  /** The value of a `chance`, `dropOff` or `weight`. It leaves `flow` where it was. */
  evaluate(role: OddsRole, odds: CompiledOdds, flow: Xoshiro, index = 0): number {
    if (typeof odds === 'number') return odds;
    this.generator.derive(flow, ODDS, index);
    const result = this.run(role, odds);
    const value = typeof result === 'boolean' ? Number(result) : result;
    if (!Number.isFinite(value) || value < 0 || (value > 1 && role !== 'weight')) {
      this.rejectOdds(role, value, odds);
    }
    this.running = undefined;
    return value;
  }

  /** Decides a `chance` or a `dropOff`. A constant 0 or 1 draws nothing from `flow`. */
  decide(role: OddsRole, odds: CompiledOdds, flow: Xoshiro): boolean {
    if (odds === 0 || odds === 1) return odds === 1;
    const probability = this.evaluate(role, odds, flow);
    return flow.fraction() < probability;
  }

  private run<T>(role: string, callback: Callback<T>): T {
    // The first output is skipped: it depends on only 32 bits of the key, which an event's id shows.
    this.generator.word();
    this.running = role;
    return callback(this.context);
  }

  private read<T, Result>(
    role: string,
    callback: Callback<T>,
    reader: ResultReader<T, Result>,
  ): Result {
    const result = assertSyncResult(this.run(role, callback));
    this.running = undefined;
    return readResult(role, result, reader, () => describeMissingField(callback, this.context));
  }

  private missingResult(callback: Callback<unknown>, wanted: string): SynodeError {
    return missingResultError(wanted, describeMissingField(callback, this.context));
  }

  private rejectPayload(result: unknown, make: Callback<unknown>): never {
    if (assertSyncResult(result) === undefined) throw this.missingResult(make, 'the payload');
    this.running = undefined;
    throw new SynodeError(`payload must return a plain object, but returned ${show(result)}.`);
  }

  private rejectOdds(role: OddsRole, value: unknown, odds: Callback<unknown>): never {
    assertSyncResult(value);
    this.running = undefined;
    const range = role === 'weight' ? 'of 0 or more' : 'from 0 to 1';
    const missing = describeMissingField(odds, this.context);
    throw new SynodeError(
      `${role} must return a number ${range}, but returned ${show(value)}.${missing}`,
    );
  }
}
