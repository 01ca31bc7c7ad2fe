import type { CompiledJourney, CompiledPersona } from '../compile/compiled.ts';
import type { DatasetReader } from '../definitions/dataset.ts';
import { messageOf } from '../errors/message-of.ts';
import { show } from '../errors/show.ts';
import { SynodeError } from '../errors/synode-error.ts';
import type { Event } from '../event.ts';
import { deriveKey, type Key } from '../random/key.ts';
import { rootKey, type Seed } from '../random/seed.ts';
import { Xoshiro } from '../random/xoshiro.ts';
import { Actor } from './actor.ts';
import { Timeline } from './timeline.ts';
import { idOfUser, userKey } from './user-key.ts';
import { drawCount, Visitor } from './visitor.ts';

/** All that one user did. */
export interface SimulatedUser {
  readonly events: readonly Event[];
  readonly droppedOff: boolean;
}

/** What is kept of a user between journeys. */
interface User {
  readonly key: Key;
  readonly start: number;
  readonly timeline: Timeline;
  readonly completed: string[];
  readonly traits: { persona: CompiledPersona | undefined; traits: unknown }[];
  droppedOff: boolean;
}

/** Makes any one user's events from the seed, the index and a start time, and from nothing else. */
export class Simulator {
  /** How many users it has made. */
  users = 0;
  private readonly journeys: readonly CompiledJourney[];
  private readonly seed: Seed;
  private readonly root: Key;
  private readonly actor: Actor;
  private readonly visitor: Visitor;
  private readonly generator = new Xoshiro();

  constructor(journeys: readonly CompiledJourney[], seed: Seed, dataset: DatasetReader) {
    this.journeys = journeys;
    this.seed = seed;
    this.root = rootKey(seed);
    this.actor = new Actor(dataset);
    this.visitor = new Visitor(this.actor);
  }

  simulate(index: number, start: number): SimulatedUser {
    const key = userKey(this.root, index);
    const timeline = new Timeline(start);
    const user: User = { key, start, timeline, completed: [], traits: [], droppedOff: false };
    this.actor.context.userIndex = index;
    this.actor.context.userId = idOfUser(key);
    this.users++;
    for (const journey of this.journeys) {
      try {
        this.take(journey, user);
      } catch (cause) {
        throw this.failure(journey, index, cause);
      }
    }
    return { events: timeline.events, droppedOff: user.droppedOff };
  }

  private take(journey: CompiledJourney, user: User): void {
    const { key, timeline, completed } = user;
    for (const id of journey.requires) if (!completed.includes(id)) return;
    this.actor.context.traits = this.traitsOf(journey.persona, user);

    // Child 0 of a journey decides whether and how often; the visits are children 1 and up.
    const flow = this.generator.reset(deriveKey(key, journey.key, 0));
    if (!this.actor.decide('chance', journey.chance, flow, timeline.now)) return;
    const visits = drawCount(journey.sessions, flow);
    let reachedEnd = false;
    for (let visit = 1; visit <= visits; visit++) {
      if (this.visitor.visit(journey, deriveKey(key, journey.key, visit), timeline)) {
        reachedEnd = true;
      } else {
        user.droppedOff = true;
      }
    }
    if (reachedEnd) completed.push(journey.id);
  }

  private traitsOf(persona: CompiledPersona | undefined, user: User): unknown {
    for (const known of user.traits) {
      if (known.persona?.definition === persona?.definition) return known.traits;
    }
    let traits: unknown = {};
    if (persona) {
      this.actor.context.traits = undefined;
      const keys = this.generator.reset(deriveKey(user.key, persona.key));
      traits = this.actor.call("the persona's traits", persona.definition.traits, keys, user.start);
    }
    user.traits.push({ persona, traits });
    return traits;
  }

  private failure(journey: CompiledJourney, index: number, cause: unknown): SynodeError {
    const place = [`Journey ${show(journey.id)}`, this.visitor.step?.label, this.actor.running];
    const seed = JSON.stringify(this.seed);
    return new SynodeError(
      `${place.filter(Boolean).join(', ')} failed for user ${index} (seed ${seed}): ` +
        `${messageOf(cause)}\nRun that user alone with { seed: ${seed}, only: [${index}] }.`,
      { cause },
    );
  }
}
