import type { AnyContext } from '../definitions/compiled.ts';
import type { DatasetReader } from '../definitions/dataset.ts';
import type { Random } from '../random/random.ts';
import type { Timeline } from './timeline.ts';

const TIMELINE = Symbol('timeline');

/** Set once a function has read `group` in a run that has none, for the message if one throws. */
export const READ_MISSING_GROUP = Symbol('readMissingGroup');

/** An own property, so that `{ ...context }` keeps it, and lazy, since a Date is slow to create. */
const NOW: PropertyDescriptor = {
  enumerable: true,
  get(this: ReusedContext): Date {
    return new Date(this[TIMELINE].now);
  },
};

const MISSING_GROUP: PropertyDescriptor = {
  get(this: ReusedContext): undefined {
    this[READ_MISSING_GROUP] = true;
  },
};

/** The one context of a run, which the simulation updates before each call. */
export class ReusedContext implements AnyContext {
  readonly random: Random;
  readonly dataset: DatasetReader;
  declare readonly now: Date;
  declare group: AnyContext['group'];
  state: unknown;
  traits: unknown;
  userState: unknown;
  userId = '';
  sessionId = '';
  userIndex = 0;
  readonly [TIMELINE]: Timeline;
  [READ_MISSING_GROUP] = false;

  constructor(random: Random, dataset: DatasetReader, timeline: Timeline, hasGroups: boolean) {
    this[TIMELINE] = timeline;
    this.random = random;
    this.dataset = dataset;
    Object.defineProperty(this, 'now', NOW);
    if (!hasGroups) Object.defineProperty(this, 'group', MISSING_GROUP);
  }
}
