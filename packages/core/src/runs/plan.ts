import { compileJourneys, compilePersona } from '../definitions/compile-journey.ts';
import type { CompiledJourney, CompiledPersona } from '../definitions/compiled.ts';
import { groupsOf } from '../definitions/define-group.ts';
import { findEndlessState } from '../definitions/endless-state.ts';
import type { Journeys } from '../definitions/journey.ts';
import { checkOptions, checkValue } from '../diagnostics/check-options.ts';
import { LIMITS } from '../diagnostics/limits.ts';
import { rules } from '../diagnostics/rules.ts';
import { drawSeed } from '../random/seed.ts';
import { arrivalTimes, type Schedule } from '../simulation/arrivals.ts';
import type { Model } from '../simulation/simulator.ts';
import { compileTraffic } from '../simulation/traffic.ts';
import { SynodeError } from '../synode-error.ts';
import { show } from '../utils/format.ts';
import { DAY, SEEDED_START } from '../utils/time.ts';
import { type Call, type RunOptions, SHAPES } from './options.ts';

/** The options of a run, checked and with every default filled in. */
export interface Plan extends Schedule, Model {}

export function makePlan(call: Call, journeys: Journeys, options: RunOptions): Plan {
  const compiled = compileJourneys(journeys);
  checkOptions(call, options, SHAPES[call]);
  const persona = options.persona && { ...compilePersona(options.persona), ofRun: true };
  const traits = Object.entries(options.traits ?? {}).filter(([, value]) => value !== undefined);
  const schedule = makeSchedule(call, options);
  if (!options.until) refuseEndless(compiled);
  return {
    ...schedule,
    journeys: persona ? compiled.map((journey) => withPersona(journey, persona)) : compiled,
    groups: groupsOf(compiled, options.groups),
    traits: traits.length > 0 ? Object.fromEntries(traits) : undefined,
    arrivalTimes: () => arrivalTimes(schedule),
  };
}

/** A persona with no `state` keeps that of the one that it replaces, which the steps rely on. */
function withPersona(journey: CompiledJourney, persona: CompiledPersona): CompiledJourney {
  const own = journey.persona;
  if (persona.state || !own?.state) return { ...journey, persona };
  return { ...journey, persona: { ...persona, definition: own.definition, state: own.state } };
}

function makeSchedule(call: Call, options: RunOptions): Schedule {
  const { users = 1, slots = 'users', spawnRate = 1, until } = options;
  const { concurrency = call === 'stream' ? 1 : Infinity } = options;
  const shard = checkShard(call, options.shard ?? { index: 1, total: 1 });
  const [start, end] = datesOf(call, options);
  if (options.traffic && users < Infinity && end - start > LIMITS.trafficYears * 366 * DAY) {
    throw new SynodeError(
      `${call}: traffic spreads users up to endDate. ` +
        `Pass an endDate within ${LIMITS.trafficYears} years of startDate.`,
    );
  }
  if (until && +until < start) {
    throw new SynodeError(
      `${call}: until is ${show(until)}, before the run starts at ${show(new Date(start))}, so ` +
        'there would be no events. Pass a later until, or an earlier startDate.',
    );
  }
  return {
    seed: options.seed ?? drawSeed(),
    users,
    only: options.only && selectUsers(call, options.only, users, shard),
    shard,
    start,
    end,
    until: until ? +until : Infinity,
    traffic: options.traffic && compileTraffic(`${call}: traffic`, options.traffic),
    concurrency,
    slots,
    spawnRate,
  };
}

function refuseEndless(journeys: readonly CompiledJourney[]): void {
  for (const journey of journeys) {
    const state = findEndlessState(journey);
    if (!state) continue;
    throw new SynodeError(
      `Journey ${show(journey.id)}, ${state.label}: there is no way out of this state's loop. ` +
        'Add a transition with no `to`, a state with no `next` or a dropOff, or pass until to the run.',
    );
  }
}

function checkShard(call: Call, shard: Plan['shard']): Plan['shard'] {
  const positive = rules.required(rules.integer(1));
  checkOptions(`${call}: shard`, shard, { index: positive, total: positive });
  checkValue(`${call}: shard: index`, shard.index, rules.integer(1, shard.total));
  return { ...shard };
}

function selectUsers(
  call: Call,
  only: readonly number[],
  users: number,
  shard: Plan['shard'],
): number[] {
  const sorted = [...new Set(only)].sort((a, b) => a - b);
  const last = sorted.at(-1) ?? -1;
  if (last >= users) {
    throw new SynodeError(
      `${call}: only has the index ${last}, but users is ${users} and indexes count from 0. ` +
        'Pass the same users as in the run that you are replaying.',
    );
  }
  return sorted.filter((index) => index % shard.total === shard.index - 1);
}

function datesOf(call: Call, { seed, startDate, endDate }: RunOptions): [number, number] {
  const length = call === 'stream' ? Infinity : DAY;
  if (startDate && endDate) {
    if (endDate >= startDate) return [+startDate, +endDate];
    throw new SynodeError(
      `${call}: endDate is ${show(endDate)}, before startDate of ${show(startDate)}. Swap them.`,
    );
  }
  if (endDate) return [+endDate - DAY, +endDate];
  const unseededStart = call === 'stream' ? Date.now() : Date.now() - DAY;
  const start = startDate ? +startDate : seed === undefined ? unseededStart : SEEDED_START;
  return [start, start + length];
}
