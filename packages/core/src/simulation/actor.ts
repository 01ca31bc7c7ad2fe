import type { AnyContext } from '../compile/compiled.ts';
import type { DatasetReader } from '../definitions/dataset.ts';
import type { Odds } from '../definitions/step.ts';
import { show } from '../errors/show.ts';
import { SynodeError } from '../errors/synode-error.ts';
import { randomOver } from '../random/create-random.ts';
import { Key, keyOf } from '../random/key.ts';
import type { Random } from '../random/random.ts';
import { Xoshiro } from '../random/xoshiro.ts';
import { returned } from '../values/returned.ts';
import type { Timeline } from './timeline.ts';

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
  private readonly key = new Key();

  constructor(dataset: DatasetReader, timeline: Timeline) {
    this.context = new LiveContext(randomOver(this.generator), dataset, timeline);
  }

  /** Calls `work` with a generator of its own, so what it draws moves nothing else. */
  call<T>(role: string, work: (context: AnyContext) => T, { a, b, c, d }: Key): T {
    // The first word mirrors `b`, and an event's key is there to see in its id.
    this.generator.set(a, b, c, d).word();
    this.running = role;
    const result = returned(work(this.context));
    this.running = undefined;
    return result;
  }

  /** The value of a `chance`, `dropOff` or `weight`. It leaves `flow` where it was. */
  evaluate(role: string, odds: Odds<AnyContext>, flow: Xoshiro, index = 0): number {
    return typeof odds === 'number'
      ? odds
      : this.call(role, odds, this.key.derive(flow, ODDS, index));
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
}
