import { fewestEvents } from '../compile/fewest-events.ts';
import type { EventOf, Journeys } from '../definitions/journey.ts';
import { grouped } from '../errors/grouped.ts';
import { SynodeError } from '../errors/synode-error.ts';
import type { Event } from '../event.ts';
import { LIMITS } from '../limits.ts';
import { DONE, IDLE, type Pulled } from '../pipeline/source.ts';
import type { CollectOptions } from './options.ts';
import { Run } from './run.ts';

/** Returns the events of `generate` as an array, synchronously. */
export function collect<J extends Journeys>(
  journeys: J,
  options?: CollectOptions<EventOf<J>>,
): EventOf<J>[];
export function collect(journeys: Journeys, options: CollectOptions = {}): Event[] {
  const run = new Run('collect', journeys, options);
  const { only, users, shard, seed } = run.plan;
  const refuseAbove = (count: number): void => {
    if (count <= LIMITS.collectedEvents) return;
    throw new SynodeError(
      `collect holds at most ${grouped(LIMITS.collectedEvents)} events, and this run makes ` +
        `${grouped(count)} or more (seed ${JSON.stringify(seed)}). ` +
        'Lower users, or use generate or stream, whose memory stays flat.',
    );
  };
  const sure = fewestEvents(run.plan.journeys) * (only?.length ?? Math.floor(users / shard.total));
  refuseAbove(Math.min(sure, options.maxEvents ?? Infinity));

  const events: Event[] = [];
  try {
    // No stage of this run can wait, so none gives a promise.
    for (let pulled; (pulled = run.pull() as Pulled) !== DONE;) {
      if (pulled !== IDLE) refuseAbove(events.push(pulled));
    }
  } catch (error) {
    run.finish('failed');
    throw error;
  }
  run.finish('ended');
  return events;
}
