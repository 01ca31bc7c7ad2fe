import type { AnyContext } from '../definitions/compiled.ts';
import type { DatasetReader } from '../definitions/dataset.ts';
import type { Odds } from '../definitions/step.ts';
import { assertSyncResult, missingResultError } from '../diagnostics/callback-results.ts';
import type { Payload } from '../events/event.ts';
import { type Key, keyOf } from '../random/key.ts';
import { type Random, randomOver } from '../random/random.ts';
import { uuidOf } from '../random/uuid.ts';
import { Xoshiro } from '../random/xoshiro.ts';
import { SynodeError } from '../synode-error.ts';
import { show } from '../utils/format.ts';
import { isPlainObject } from '../utils/guards.ts';
import { describeMissingField } from './missing-fields.ts';
import type { Timeline } from './timeline.ts';

type Callback<T> = (context: AnyContext) => T;

const EVENT = keyOf('event');
const ODDS = keyOf('odds');
const TIMELINE = Symbol('timeline');

const RESULTS = { state: "the visit's state", "the persona's traits": "the user's traits" };

type OddsRole = 'chance' | 'dropOff' | 'weight';

/** An own property, so that `{ ...context }` keeps it, and lazy, since a Date is slow to create. */
const NOW: PropertyDescriptor = {
  enumerable: true,
  get(this: ReusedContext): Date {
    return new Date(this[TIMELINE].now);
  },
};

class ReusedContext implements AnyContext {
  readonly random: Random;
  readonly dataset: DatasetReader;
  declare readonly now: Date;
  state: unknown;
  traits: unknown;
  userId = '';
  sessionId = '';
  userIndex = 0;
  readonly [TIMELINE]: Timeline;

  constructor(random: Random, dataset: DatasetReader, timeline: Timeline) {
    this[TIMELINE] = timeline;
    this.random = random;
    this.dataset = dataset;
    Object.defineProperty(this, 'now', NOW);
  }
}

/** Calls the user's functions: all with one context, each with randomness of its own. */
export class CallbackRunner {
  readonly context: ReusedContext;
  /** The function that is running, for the message if it throws. */
  running: string | undefined;
  private readonly generator = new Xoshiro();

  constructor(dataset: DatasetReader, timeline: Timeline) {
    this.context = new ReusedContext(randomOver(this.generator), dataset, timeline);
  }

  /** Calls `callback` with a generator of its own, so what it draws changes no other value. */
  call<T>(role: keyof typeof RESULTS, callback: Callback<T>, parent: Key, label: Key): T {
    this.generator.derive(parent, label, 0);
    const result = assertSyncResult(this.run(role, callback));
    if (result === undefined) throw this.missingResult(callback, RESULTS[role]);
    this.running = undefined;
    return result;
  }

  /** Starts event number `index` of a session, and returns its id. Its `payload` comes next. */
  beginEvent(session: Key, index: number): string {
    return uuidOf(this.generator.derive(session, EVENT, index));
  }

  payload(make: Callback<unknown>): Payload {
    const result = this.run('payload', make);
    if (!isPlainObject(result)) this.rejectPayload(result, make);
    this.running = undefined;
    return result;
  }

  /** The value of a `chance`, `dropOff` or `weight`. It leaves `flow` where it was. */
  evaluate(role: OddsRole, odds: Odds<AnyContext>, flow: Xoshiro, index = 0): number {
    if (typeof odds === 'number') return odds;
    this.generator.derive(flow, ODDS, index);
    const value = this.run(role, odds);
    if (!Number.isFinite(value) || value < 0 || (value > 1 && role !== 'weight')) {
      this.rejectOdds(role, value, odds);
    }
    this.running = undefined;
    return value;
  }

  /** Decides a `chance` or a `dropOff`. A constant 0 or 1 draws nothing from `flow`. */
  decide(role: OddsRole, odds: Odds<AnyContext>, flow: Xoshiro): boolean {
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
    const advice = typeof value === 'boolean' ? ' Write `condition ? 1 : 0`.' : '';
    throw new SynodeError(
      `${role} must return a number ${range}, but returned ${show(value)}.${missing || advice}`,
    );
  }
}
