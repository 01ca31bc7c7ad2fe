import type { CompiledJourney, CompiledPersona } from '../definitions/compiled.ts';
import type { DatasetReader } from '../definitions/dataset.ts';
import type { Event } from '../events/event.ts';
import { Key, keyOf } from '../random/key.ts';
import { rootKey, type Seed } from '../random/seed.ts';
import { uuidOf } from '../random/uuid.ts';
import { Xoshiro } from '../random/xoshiro.ts';
import { SynodeError } from '../synode-error.ts';
import { messageOf, show } from '../utils/format.ts';
import { isRecord } from '../utils/guards.ts';
import { CallbackRunner } from './callback-runner.ts';
import { drawCount, SessionWalker } from './session-walker.ts';
import { Timeline } from './timeline.ts';

/** What a user carries from one journey to the next. A run of one journey needs none. */
interface UserHistory {
  readonly completed: string[];
  readonly traits: { persona: CompiledPersona | undefined; traits: unknown }[];
}

/** Makes any one user's events from the seed, the index and a start time, and from nothing else. */
export class Simulator {
  /** How many users it has made. */
  users = 0;
  /** Whether the last of them dropped off anywhere. */
  droppedOff = false;
  private readonly journeys: readonly CompiledJourney[];
  private readonly seed: Seed;
  private readonly root: Key;
  private readonly timeline = new Timeline();
  private readonly callbacks: CallbackRunner;
  private readonly walker: SessionWalker;
  private readonly user = new Key();
  private readonly flow = new Xoshiro();

  constructor(journeys: readonly CompiledJourney[], seed: Seed, dataset: DatasetReader) {
    this.journeys = journeys;
    this.seed = seed;
    this.root = rootKey(seed);
    this.callbacks = new CallbackRunner(dataset, this.timeline);
    this.walker = new SessionWalker(this.callbacks, this.timeline);
  }

  simulate(index: number, start: number): readonly Event[] {
    const user = this.user.derive(this.root, USER, index);
    const history = this.journeys.length > 1 ? { completed: [], traits: [] } : undefined;
    this.callbacks.context.userIndex = index;
    this.callbacks.context.userId = uuidOf(user);
    this.timeline.begin(start);
    this.droppedOff = false;
    this.users++;
    for (const journey of this.journeys) {
      try {
        this.runJourney(journey, user, history);
      } catch (cause) {
        throw this.failure(journey, index, cause);
      }
    }
    return this.timeline.events;
  }

  private runJourney(journey: CompiledJourney, user: Key, history: UserHistory | undefined): void {
    if (history && !journey.requires.every((id) => history.completed.includes(id))) return;
    this.callbacks.context.traits = this.traitsOf(journey.persona, user, history);

    const sessions = this.sessionCount(journey, user);
    let reachedEnd = false;
    for (let session = 1; session <= sessions; session++) {
      if (this.walker.walkSession(journey, user, session)) reachedEnd = true;
      else this.droppedOff = true;
    }
    if (reachedEnd) history?.completed.push(journey.id);
  }

  private sessionCount({ chance, sessions, key }: CompiledJourney, user: Key): number {
    if (chance === 1 && sessions.min === sessions.max) return sessions.min;
    // Child 0 of a journey decides whether and how often; the visits are children 1 and up.
    const flow = this.flow.derive(user, key, 0);
    return this.callbacks.decide('chance', chance, flow) ? drawCount(sessions, flow) : 0;
  }

  private traitsOf(
    persona: CompiledPersona | undefined,
    user: Key,
    history?: UserHistory,
  ): unknown {
    const known = history?.traits.find((it) => it.persona?.definition === persona?.definition);
    if (known) return known.traits;
    this.callbacks.context.traits = undefined;
    const traits = persona
      ? this.callbacks.call("the persona's traits", persona.definition.traits, user, persona.key)
      : {};
    history?.traits.push({ persona, traits });
    return traits;
  }

  private personaNote({ persona }: CompiledJourney): string {
    const { traits } = this.callbacks.context;
    if (!persona?.ofRun || !isRecord(traits)) return '';
    return (
      `\nThe run's persona ${show(persona.definition.id)} replaces the journey's, so it needs ` +
      `every trait that the journey reads. It has ${show(Object.keys(traits), 200)}.`
    );
  }

  private failure(journey: CompiledJourney, index: number, cause: unknown): SynodeError {
    const place = [`Journey ${show(journey.id)}`, this.walker.step?.label, this.callbacks.running];
    const seed = JSON.stringify(this.seed);
    return new SynodeError(
      `${place.filter(Boolean).join(', ')} failed for user ${index} (seed ${seed}): ` +
        `${messageOf(cause)}${this.personaNote(journey)}\n` +
        `Run that user alone with { seed: ${seed}, only: [${index}] }.`,
      { cause },
    );
  }
}

/** The label of the key that everything about one user descends from. */
const USER: Key = keyOf('user');

/** The `userId` of user number `index`, in any run with this seed. */
export function userIdOf(seed: Seed, index: number): string {
  return uuidOf(new Key().derive(rootKey(seed), USER, index));
}
