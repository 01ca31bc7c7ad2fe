import type { Journeys } from '../definitions/journey.ts';
import { inTimeOrder, inUserOrder } from '../delivery/event-order.ts';
import { FaultInjector } from '../delivery/fault-injector.ts';
import { compileFaults } from '../delivery/fault-options.ts';
import { type WaitCause, warnOfLongWait } from '../delivery/long-wait.ts';
import { createPacer, type Pacer } from '../delivery/pacer.ts';
import { DONE, IDLE, isPending, mapEvents, type Pulled, type Source } from '../delivery/source.ts';
import { arrivalsOf } from '../simulation/arrivals.ts';
import { DatasetStore } from '../simulation/dataset-store.ts';
import { Simulator } from '../simulation/simulator.ts';
import { emptyValidationSummary, Validator } from '../validation/validator.ts';
import { EventLoopYielder } from './event-loop-yielder.ts';
import { type Call, type RunOptions, warnOfIgnoredOptions } from './options.ts';
import { makePlan, type Plan } from './plan.ts';
import type { RunSummary } from './summary.ts';
import { Telemetry } from './telemetry.ts';
import { checkTraitOverrides } from './trait-overrides.ts';

/** User by user, or merged by timestamp. */
export type Order = 'user' | 'time';

/**
 * The one pipeline that `generate`, `collect` and `stream` pull from:
 *
 *     arrivals → one user's events → (merge by time) → validate → faults → (pace) → out
 *
 * Making one checks everything and runs none of the user's code.
 */
export class Run {
  readonly plan: Plan;
  private readonly call: Call;
  private readonly datasets: DatasetStore;
  private readonly simulator: Simulator;
  private readonly validator: Validator | undefined;
  private readonly pacer: Pacer | undefined;
  /** Absent in `collect`, which cannot wait. */
  private readonly yielder: EventLoopYielder | undefined;
  private readonly telemetry: Telemetry | undefined;
  private readonly signal: AbortSignal | undefined;
  private readonly source: Source;
  private readonly maxEvents: number;
  private events = 0;
  private state: 'new' | 'running' | 'finished' = 'new';
  private causeOfWait: () => WaitCause = () => 'journey';
  private interrupt: (() => void) | undefined;

  constructor(
    call: Call,
    journeys: Journeys,
    options: RunOptions,
    order: Order = call === 'stream' ? 'time' : 'user',
  ) {
    this.call = call;
    const plan = (this.plan = makePlan(call, journeys, options));
    const { eventSchema, pacing } = options;
    this.datasets = new DatasetStore(plan.seed, options);
    this.simulator = new Simulator(plan, this.datasets.read);
    this.validator = eventSchema && new Validator(`${call}: eventSchema`, eventSchema, plan.seed);
    this.pacer =
      pacing &&
      createPacer(
        `${call}: pacing`,
        pacing,
        warnOfLongWait(plan, () => this.causeOfWait()),
      );
    this.yielder = call === 'collect' ? undefined : new EventLoopYielder();
    this.telemetry = options.debug ? new Telemetry(options.telemetryPath) : undefined;
    this.signal = options.signal;
    this.maxEvents = options.maxEvents ?? Infinity;
    this.source = this.assemble(options, order);
    warnOfIgnoredOptions(call, options);
  }

  private assemble(options: RunOptions, order: Order): Source {
    const { call, plan, simulator, validator, pacer, yielder } = this;
    const byUser = order === 'user';
    const canWait = call !== 'collect';
    const arrivals = arrivalsOf(plan);
    const merged = byUser ? undefined : inTimeOrder(arrivals, simulator, plan);
    let source = merged?.pull ?? inUserOrder(arrivals, simulator);

    if (validator) {
      source = mapEvents(source, (event) => {
        const keep = validator.shouldKeep(event, canWait);
        if (typeof keep === 'boolean') return keep ? event : IDLE;
        return keep.then((yes) => (yes ? event : IDLE));
      });
    }
    const injector =
      options.faults &&
      new FaultInjector(source, compileFaults(`${call}: faults`, options.faults, plan.journeys), {
        byUser,
        onFault: (fault) => options.onFault?.(fault),
      });
    source = injector?.pull ?? source;
    if (!pacer || !yielder || !merged) return source;

    let time = 0;
    this.causeOfWait = () =>
      injector && injector.deliveredAt > time ? 'late' : merged.causeOfWait(time);
    return mapEvents(source, (event) => {
      time = event.timestamp.getTime();
      const due = pacer.until((injector?.deliveredAt ?? time) - merged.idleTime());
      return due ? yielder.after(due, event) : event;
    });
  }

  pull(): Pulled | Promise<Pulled> {
    if (this.events >= this.maxEvents || this.signal?.aborted) return DONE;
    if (this.state !== 'running') {
      if (this.state === 'finished') return DONE;
      this.state = 'running';
      this.datasets.buildListed();
      checkTraitOverrides(this.call, this.plan, this.datasets.read);
    }
    const pulled = this.yielder?.yieldIfDue() ?? this.source();
    return isPending(pulled) ? this.waitFor(pulled) : this.count(pulled);
  }

  /** Ends the run, also in the middle of a wait. After a failure, it throws nothing of its own. */
  finish(outcome: 'ended' | 'failed'): void {
    if (this.state === 'finished') return;
    this.state = 'finished';
    this.interrupt?.();
    this.pacer?.cancel();
    this.validator?.report();
    try {
      this.telemetry?.write(this.summary());
    } catch (error) {
      if (outcome === 'ended') throw error;
    }
  }

  summary(): RunSummary {
    return {
      seed: this.plan.seed,
      startDate: new Date(this.plan.start),
      endDate: new Date(this.plan.end),
      users: this.simulator.users,
      events: this.events,
      validation: this.validator?.summary ?? emptyValidationSummary(),
    };
  }

  /** The mean number of events of every `stride`th user, before validation and faults. */
  sampleEventsPerUser(stride: number): number {
    const { plan } = this;
    const simulator = new Simulator(plan, this.datasets.read);
    const arrivals = arrivalsOf({
      ...plan,
      // Those who arrive too late count in the mean, with no events.
      until: Infinity,
      only: plan.only?.filter((_, position) => position % stride === 0),
      shard: { ...plan.shard, total: plan.shard.total * stride },
    });
    let events = 0;
    for (let arrival; (arrival = arrivals());) {
      events += simulator.simulate(arrival.index, arrival.time).length;
    }
    return events / simulator.users;
  }

  private count(pulled: Pulled): Pulled {
    if (typeof pulled !== 'number') {
      this.events++;
      this.telemetry?.count(pulled);
    }
    return pulled;
  }

  private async waitFor(pulled: Promise<Pulled>): Promise<Pulled> {
    let interrupt!: () => void;
    const interruptible = new Promise<Pulled>((resolve, reject) => {
      interrupt = this.interrupt = () => {
        resolve(DONE);
      };
      pulled.then(resolve, reject);
    });
    this.signal?.addEventListener('abort', interrupt);
    try {
      return this.count(await interruptible);
    } finally {
      this.signal?.removeEventListener('abort', interrupt);
    }
  }
}
