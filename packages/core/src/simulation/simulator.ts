import type { CompiledGroups, CompiledJourney, CompiledPersona } from '../definitions/compiled.ts';
import type { DatasetReader } from '../definitions/dataset.ts';
import type { Event } from '../events/event.ts';
import { drawCount } from '../random/distributions.ts';
import { Key, keyOf } from '../random/key.ts';
import { rootKey, type Seed } from '../random/seed.ts';
import { Xoshiro } from '../random/xoshiro.ts';
import { SynodeError } from '../synode-error.ts';
import { copyFields } from '../utils/copy-deep.ts';
import { messageOf, show } from '../utils/format.ts';
import { type Fields, isRecord } from '../utils/guards.ts';
import { CallbackRunner } from './callback-runner.ts';
import { GroupRoster } from './group-roster.ts';
import { type Identity, identityOf, USER } from './identity.ts';
import { READ_MISSING_GROUP } from './reused-context.ts';
import { SessionWalker } from './session-walker.ts';
import { type Cutoff, Timeline } from './timeline.ts';

const USER_STATE = keyOf('userState');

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

/** What one persona gave a user, who carries it through all the journeys with that persona. */
interface Profile {
  readonly persona: CompiledPersona | undefined;
  readonly traits: unknown;
  readonly userState: unknown;
}

const NO_PROFILES: readonly Profile[] = [];

/** Makes any one user's events from the seed, the index and a start time. Indexes must rise. */
export class Simulator {
  /** How many users it has made. */
  users = 0;
  /** Whether the last of them dropped off anywhere. */
  droppedOff = false;
  /** Those of the last user. */
  profiles: readonly Profile[] = NO_PROFILES;
  private readonly model: Model;
  private readonly root: Key;
  private readonly hasAnonymous: boolean;
  private readonly roster: GroupRoster | undefined;
  private readonly timeline: Timeline;
  private readonly callbacks: CallbackRunner;
  private readonly walker: SessionWalker;
  private readonly userKey = new Key();
  private readonly flow = new Xoshiro();

  constructor(model: Model, dataset: DatasetReader) {
    const { groups, journeys } = (this.model = model);
    const root = (this.root = rootKey(model.seed));
    this.hasAnonymous = journeys.some(({ anonymous }) => anonymous);
    this.roster =
      groups && new GroupRoster(groups, { root, dataset, arrivalOf: model.arrivalTimes() });
    this.timeline = new Timeline(model);
    this.callbacks = new CallbackRunner(dataset, this.timeline, groups !== undefined);
    this.walker = new SessionWalker(this.callbacks, this.timeline);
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
    return this.timeline.events;
  }

  /** The last user's first event after `until`, if they had one. Its payload is empty. */
  get firstDropped(): Event | undefined {
    return this.timeline.firstDropped;
  }

  /** The traits that each journey would give a user, who takes none of them. */
  traitsOf(index: number, start: number): unknown[] {
    const user = this.begin(index, start);
    return this.model.journeys.map((journey) => {
      try {
        return this.drawTraits(journey.persona, user);
      } catch (cause) {
        throw this.journeyFailure(journey, cause);
      }
    });
  }

  private begin(index: number, start: number): Identity {
    const { context } = this.callbacks;
    context.userIndex = index;
    const key = this.userKey.derive(this.root, USER, index);
    const user = identityOf(key, this.hasAnonymous, this.joinGroup(index, start));
    context.userId = user.userId;
    this.timeline.begin(start);
    this.profiles = NO_PROFILES;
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
    const profile = this.profileOf(journey.persona, user);
    context.traits = profile.traits;
    context.userState = profile.userState;

    const visits = this.visitCount(journey, user);
    let reachedEnd = false;
    for (let visit = 1; visit <= visits && !this.timeline.hasEnded; visit++) {
      if (this.walker.walkVisit(journey, user, visit)) reachedEnd = true;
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

  private profileOf(persona: CompiledPersona | undefined, user: Identity): Profile {
    for (const known of this.profiles) {
      if (known.persona?.definition === persona?.definition) return known;
    }
    const traits = (this.callbacks.context.traits = this.drawTraits(persona, user));
    const profile = { persona, traits, userState: this.drawUserState(persona, user) };
    // No `push`, which would allocate room for 17 items for each user.
    this.profiles = this.profiles === NO_PROFILES ? [profile] : [...this.profiles, profile];
    return profile;
  }

  private drawTraits(persona: CompiledPersona | undefined, user: Identity): unknown {
    const { callbacks, model } = this;
    if (!persona) return {};
    callbacks.context.traits = callbacks.context.userState = undefined;
    const drawn = callbacks.call("the persona's traits", persona.traits, user.key, persona.key);
    if (!model.traits || !isRecord(drawn)) return drawn;
    const copy = Object.create(Object.getPrototypeOf(drawn) as object | null) as Fields;
    return Object.assign(copy, drawn, copyFields(model.traits));
  }

  private drawUserState(persona: CompiledPersona | undefined, user: Identity): unknown {
    if (!persona?.state) return {};
    const parent = new Key().derive(user.key, persona.key);
    return this.callbacks.call("the persona's state", persona.state, parent, USER_STATE);
  }

  private journeyFailure({ id, persona, groups }: CompiledJourney, cause: unknown): SynodeError {
    const { context, running } = this.callbacks;
    let note = '';
    if (context[READ_MISSING_GROUP] && !(cause instanceof SynodeError)) {
      note +=
        '\ncontext.group is undefined. Pass groups, from defineGroup, to the run or the journey.';
    }
    if (groups && groups.definition !== this.model.groups?.definition) {
      note +=
        "\nThe run's groups replace the journey's, so they need every trait that the journey " +
        `reads. They have ${show(Object.keys(Object(context.group.traits) as object), 200)}.`;
    }
    if (persona?.ofRun && isRecord(context.traits)) {
      note +=
        `\nThe run's persona ${show(persona.id)} replaces the journey's, so it needs ` +
        `every trait that the journey reads. It has ${show(Object.keys(context.traits), 200)}.`;
    }
    return this.failure([`Journey ${show(id)}`, this.walker.place?.label, running], cause, note);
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
