import { fewestEvents } from '../definitions/fewest-events.ts';
import { LIMITS } from '../diagnostics/limits.ts';
import type { Event } from '../events/event.ts';
import { SynodeError } from '../synode-error.ts';
import { formatCount } from '../utils/format.ts';
import { freeHeap } from '../utils/free-heap.ts';
import type { RunOptions } from './options.ts';
import type { Run } from './run.ts';

const EVENTS_PER_CHECK = 4096;

/** Holds a run's events. It refuses a run that is too large as early as that can be known. */
export class EventList {
  readonly events: Event[] = [];
  readonly #owner: string;
  readonly #run: Run;
  readonly #users: number;
  /** False if the run may end before the limit, however many users it has. */
  #canEstimate: boolean;
  #nextCheck = Math.min(EVENTS_PER_CHECK, LIMITS.collectedEvents + 1);

  constructor(owner: string, run: Run, options: RunOptions) {
    const { only, users, shard, journeys } = run.plan;
    const { maxEvents = Infinity, signal, faults, eventSchema, until } = options;
    this.#owner = owner;
    this.#run = run;
    this.#users = only?.length ?? Math.floor(users / shard.total);
    this.#canEstimate = !signal && maxEvents > LIMITS.collectedEvents;

    const mayDrop =
      !!faults?.drop ||
      until !== undefined ||
      (eventSchema && Reflect.get(eventSchema, 'mode') === 'skip');
    const minimum = Math.min(fewestEvents(journeys) * this.#users, maxEvents);
    if (this.#canEstimate && !mayDrop && minimum > LIMITS.collectedEvents) {
      throw this.#tooMany(`${formatCount(minimum)} or more`);
    }
  }

  add(event: Event): void {
    if (this.events.push(event) >= this.#nextCheck) this.#check(this.events.length);
  }

  #check(held: number): void {
    if (held > LIMITS.collectedEvents) throw this.#tooMany(`${formatCount(held)} or more`);
    this.#nextCheck = Math.min(held + EVENTS_PER_CHECK, LIMITS.collectedEvents + 1);
    if (this.#canEstimate) this.#estimate(held);
    if (freeHeap() < 0) {
      throw this.#error(`has nearly filled Node's heap with ${formatCount(held)} events`);
    }
  }

  #estimate(held: number): void {
    const { users } = this.#run.summary();
    const estimate = (held / users) * this.#users;
    // The margin covers the error of a mean, and narrows as users come.
    if (estimate <= LIMITS.collectedEvents * (1 + 10 / Math.sqrt(Math.min(users, held)))) return;
    // The first users may differ from the rest, by their index or their time.
    const sampled = this.#run.sampleEventsPerUser(Math.floor(this.#users / users)) * this.#users;
    this.#canEstimate = false;
    if (sampled <= LIMITS.collectedEvents) return;
    throw this.#tooMany(`about ${formatCount(Number(Math.min(estimate, sampled).toPrecision(2)))}`);
  }

  #tooMany(count: string): SynodeError {
    const limit = formatCount(LIMITS.collectedEvents);
    return this.#error(`holds at most ${limit} events, and this run makes ${count}`);
  }

  #error(problem: string): SynodeError {
    const core = this.#owner === 'collect' ? '' : ' from @synode/core';
    return new SynodeError(
      `${this.#owner} ${problem} (seed ${JSON.stringify(this.#run.plan.seed)}). ` +
        `Lower users, or use generate or stream${core}, which use constant memory.`,
    );
  }
}
