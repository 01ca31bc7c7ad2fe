import type { AnyContext } from '../compile/compiled.ts';
import type { DatasetReader } from '../definitions/dataset.ts';
import type { Odds } from '../definitions/step.ts';
import { show } from '../errors/show.ts';
import { SynodeError } from '../errors/synode-error.ts';
import type { Payload } from '../event.ts';
import { randomOver } from '../random/create-random.ts';
import { type Key, keyOf } from '../random/key.ts';
import type { Random } from '../random/random.ts';
import { uuidOf } from '../random/uuid.ts';
import { Xoshiro } from '../random/xoshiro.ts';
import { isPlainObject } from '../values/guards.ts';
import { returned } from '../values/returned.ts';
import type { Timeline } from './timeline.ts';

type Work<T> = (context: AnyContext) => T;

const EVENT = keyOf('event');
const ODDS = keyOf('odds');
const TIMELINE = Symbol('timeline');

/** An own property, so that `{ ...context }` keeps it, and lazy, since a Date is dear. */
const NOW: PropertyDescriptor = {
  enumerable: true,
  get(this: LiveContext): Date {
    return new Date(this[TIMELINE].now);
  },
};

class LiveContext implements AnyContext {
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
export class Actor {
  readonly context: LiveContext;
  /** The function that is running, for the message if it throws. */
  running: string | undefined;
  private readonly generator = new Xoshiro();

  constructor(dataset: DatasetReader, timeline: Timeline) {
    this.context = new LiveContext(randomOver(this.generator), dataset, timeline);
  }

  /** Calls `work` with a generator of its own, so what it draws moves nothing else. */
  call<T>(role: string, work: Work<T>, parent: Key, label: Key, index = 0): T {
    this.generator.derive(parent, label, index);
    const result = returned(this.run(role, work));
    this.running = undefined;
    return result;
  }

  /** Starts event number `index` of a session, and gives its id. Its `payload` comes next. */
  beginEvent(session: Key, index: number): string {
    return uuidOf(this.generator.derive(session, EVENT, index));
  }

  payload(make: Work<unknown>): Payload {
    const made = this.run('payload', make);
    if (!isPlainObject(made)) this.refuse(made);
    this.running = undefined;
    return made;
  }

  /** The value of a `chance`, `dropOff` or `weight`. It leaves `flow` where it was. */
  evaluate(role: string, odds: Odds<AnyContext>, flow: Xoshiro, index = 0): number {
    return typeof odds === 'number' ? odds : this.call(role, odds, flow, ODDS, index);
  }

  /** Decides a `chance` or a `dropOff`. A constant 0 or 1 draws nothing from `flow`. */
  decide(role: string, odds: Odds<AnyContext>, flow: Xoshiro): boolean {
    if (odds === 0 || odds === 1) return odds === 1;
    const probability = this.evaluate(role, odds, flow);
    if (!Number.isFinite(probability) || probability < 0 || probability > 1) {
      throw new SynodeError(
        `${role} must give a number from 0 to 1, but gave ${show(probability)}.`,
      );
    }
    return flow.fraction() < probability;
  }

  private run<T>(role: string, work: Work<T>): T {
    // The first word mirrors a quarter of the key, and an event's key is there to see in its id.
    this.generator.word();
    this.running = role;
    return work(this.context);
  }

  private refuse(made: unknown): never {
    returned(made);
    this.running = undefined;
    throw new SynodeError(`payload must give a plain object, but gave ${show(made)}.`);
  }
}
