import type { CompiledGroups, CompiledJourney } from '../definitions/compiled.ts';
import type { DatasetReader } from '../definitions/dataset.ts';
import type { Event } from '../events/event.ts';
import { drawCount } from '../random/distributions.ts';
import type { Key } from '../random/key.ts';
import { rootKey, type Seed } from '../random/seed.ts';
import { Xoshiro } from '../random/xoshiro.ts';
import { SynodeError } from '../synode-error.ts';
import { messageOf, show } from '../utils/format.ts';
import type { Fields } from '../utils/guards.ts';
import { CallbackRunner } from './callback-runner.ts';
import { GroupRoster } from './group-roster.ts';
import { Identity } from './identity.ts';
import { describeRunOptions } from './missing-fields.ts';
import { Profiles } from './profiles.ts';
import { SessionWalker } from './session-walker.ts';
import { type Cutoff, Timeline } from './timeline.ts';

/** All that decides a user's events, beside their index and when they start. */
export interface Model extends Cutoff {
  readonly journeys: readonly CompiledJourney[];
  readonly seed: Seed;
  readonly groups: CompiledGroups | undefined;
  /** Values that replace what the personas draw. */
  readonly traits?: Fields | undefined;
  /** When a user arrives. Indexes must not fall from one call to the next. */
  readonly arrivalTimes: () => (index: number) => number;
}

/** Makes any one user's events from the seed, the index and a start time. Indexes must rise. */
export class Simulator {
  /** How many users it has made. */
  users = 0;
  /** Whether the last of them dropped off anywhere. */
  droppedOff = false;
  /** Those of the last user. */
  readonly profiles: Profiles;
  private readonly model: Model;
  private readonly root: Key;
  private readonly hasAnonymous: boolean;
  private readonly roster: GroupRoster | undefined;
  private readonly timeline: Timeline;
  private readonly callbacks: CallbackRunner;
  private readonly walker: SessionWalker;
  private readonly user = new Identity();
  private readonly flow = new Xoshiro();

  constructor(model: Model, dataset: DatasetReader) {
    const { groups, journeys } = (this.model = model);
    const root = (this.root = rootKey(model.seed));
    this.hasAnonymous = journeys.some(({ anonymous }) => anonymous);
    this.roster =
      groups && new GroupRoster(groups, { root, dataset, arrivalOf: model.arrivalTimes() });
    this.timeline = new Timeline(model);
    this.callbacks = new CallbackRunner(dataset, this.timeline, groups !== undefined);
    this.profiles = new Profiles(this.callbacks, model.traits);
    this.walker = new SessionWalker(this.callbacks, this.timeline, this.user);
  }

  simulate(index: number, start: number): readonly Event[] {
    const { journeys } = this.model;
    const user = this.begin(index, start);
    const completed = journeys.length > 1 ? [] : undefined;
    for (const journey of journeys) {
      if (this.timeline.hasEnded) break;
      try {
        this.runJourney(journey, user, completed);
      } catch (cause) {
        throw this.journeyFailure(journey, cause);
      }
    }
    const { events } = this.timeline;
    if (user.added) for (const event of events) Object.assign(event, user.added);
    return events;
  }

  /** The last user's first event after `until`, if they had one. It has no id or payload. */
  get firstDropped(): Event | undefined {
    return this.timeline.firstDropped;
  }

  /** The traits that each journey would give a user, who takes none of them. */
  traitsOf(index: number, start: number): unknown[] {
    const user = this.begin(index, start);
    return this.model.journeys.map((journey) => {
      try {
        return this.profiles.drawTraits(journey.persona, user.key);
      } catch (cause) {
        throw this.journeyFailure(journey, cause);
      }
    });
  }

  private begin(index: number, start: number): Identity {
    const { context } = this.callbacks;
    context.userIndex = index;
    const user = this.user.become(
      this.root,
      index,
      this.hasAnonymous,
      this.joinGroup(index, start),
    );
    context.userId = user.userId;
    this.timeline.begin(start);
    this.profiles.clear();
    this.droppedOff = false;
    this.users++;
    return user;
  }

  /** Returns the id of the user's group. */
  private joinGroup(index: number, start: number): string | undefined {
    if (!this.roster) return undefined;
    try {
      return (this.callbacks.context.group = this.roster.membershipOf(index, start)).id;
    } catch (cause) {
      throw this.failure([`Group ${show(this.model.groups?.definition.id)}`], cause);
    }
  }

  private runJourney(journey: CompiledJourney, user: Identity, completed?: string[]): void {
    if (completed && !journey.requires.every((id) => completed.includes(id))) return;
    const { context } = this.callbacks;
    const profile = this.profiles.of(journey.persona, user.key);
    context.traits = profile.traits;
    context.userState = profile.userState;

    const visits = this.visitCount(journey, user);
    let reachedEnd = false;
    for (let visit = 1; visit <= visits && !this.timeline.hasEnded; visit++) {
      if (this.walker.walkVisit(journey, visit)) reachedEnd = true;
      else this.droppedOff ||= !this.timeline.hasEnded;
    }
    if (reachedEnd) completed?.push(journey.id);
  }

  private visitCount({ chance, sessions, key }: CompiledJourney, user: Identity): number {
    const isComputed = typeof sessions === 'function';
    if (chance === 1 && !isComputed && sessions.min === sessions.max) return sessions.min;
    // Child 0 of a journey decides whether and how often; the visits are children 1 and up.
    const flow = this.flow.derive(user.key, key, 0);
    if (!this.callbacks.decide('chance', chance, flow)) return 0;
    return drawCount(
      isComputed ? this.callbacks.count('sessions', sessions, flow) : sessions,
      flow,
    );
  }

  private journeyFailure(journey: CompiledJourney, cause: unknown): SynodeError {
    const { context, running } = this.callbacks;
    const place = [`Journey ${show(journey.id)}`, this.walker.place?.label, running];
    return this.failure(place, cause, describeRunOptions(journey, this.model, context, cause));
  }

  private failure(place: (string | undefined)[], cause: unknown, note = ''): SynodeError {
    const index = this.callbacks.context.userIndex;
    const seed = JSON.stringify(this.model.seed);
    return new SynodeError(
      `${place.filter(Boolean).join(', ')} failed for user ${index} (seed ${seed}): ` +
        `${messageOf(cause)}${note}\n` +
        `Run that user alone with { seed: ${seed}, only: [${index}] }.`,
      { cause },
    );
  }
}
