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
import { Actor } from './callback-runner.ts';
import { drawCount, Visitor } from './session-walker.ts';
import { Timeline } from './timeline.ts';

/** What a user carries from one journey to the next. A run of one journey needs none. */
interface Past {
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
  private readonly actor: Actor;
  private readonly visitor: Visitor;
  private readonly user = new Key();
  private readonly flow = new Xoshiro();

  constructor(journeys: readonly CompiledJourney[], seed: Seed, dataset: DatasetReader) {
    this.journeys = journeys;
    this.seed = seed;
    this.root = rootKey(seed);
    this.actor = new Actor(dataset, this.timeline);
    this.visitor = new Visitor(this.actor, this.timeline);
  }

  simulate(index: number, start: number): readonly Event[] {
    const user = this.user.derive(this.root, USER, index);
    const past = this.journeys.length > 1 ? { completed: [], traits: [] } : undefined;
    this.actor.context.userIndex = index;
    this.actor.context.userId = uuidOf(user);
    this.timeline.begin(start);
    this.droppedOff = false;
    this.users++;
    for (const journey of this.journeys) {
      try {
        this.take(journey, user, past);
      } catch (cause) {
        throw this.failure(journey, index, cause);
      }
    }
    return this.timeline.events;
  }

  private take(journey: CompiledJourney, user: Key, past: Past | undefined): void {
    if (past && !journey.requires.every((id) => past.completed.includes(id))) return;
    this.actor.context.traits = this.traitsOf(journey.persona, user, past);

    const visits = this.visitsTo(journey, user);
    let reachedEnd = false;
    for (let visit = 1; visit <= visits; visit++) {
      if (this.visitor.visit(journey, user, visit)) reachedEnd = true;
      else this.droppedOff = true;
    }
    if (reachedEnd) past?.completed.push(journey.id);
  }

  private visitsTo({ chance, sessions, key }: CompiledJourney, user: Key): number {
    if (chance === 1 && sessions.min === sessions.max) return sessions.min;
    // Child 0 of a journey decides whether and how often; the visits are children 1 and up.
    const flow = this.flow.derive(user, key, 0);
    return this.actor.decide('chance', chance, flow) ? drawCount(sessions, flow) : 0;
  }

  private traitsOf(persona: CompiledPersona | undefined, user: Key, past?: Past): unknown {
    const known = past?.traits.find((it) => it.persona?.definition === persona?.definition);
    if (known) return known.traits;
    this.actor.context.traits = undefined;
    const traits = persona
      ? this.actor.call("the persona's traits", persona.definition.traits, user, persona.key)
      : {};
    past?.traits.push({ persona, traits });
    return traits;
  }

  private personaNote({ persona }: CompiledJourney): string {
    const { traits } = this.actor.context;
    if (!persona?.ofRun || !isRecord(traits)) return '';
    return (
      `\nThe run's persona ${show(persona.definition.id)} replaces the journey's, so it needs ` +
      `every trait that the journey reads. It has ${show(Object.keys(traits), 200)}.`
    );
  }

  private failure(journey: CompiledJourney, index: number, cause: unknown): SynodeError {
    const place = [`Journey ${show(journey.id)}`, this.visitor.step?.label, this.actor.running];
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
