import type { CompiledPersona } from '../definitions/compiled.ts';
import { Key, keyOf } from '../random/key.ts';
import { copyFields } from '../utils/copy-deep.ts';
import { type Fields, isRecord } from '../utils/guards.ts';
import type { CallbackRunner } from './callback-runner.ts';

/** What one persona gave a user, who carries it through all the journeys with that persona. */
interface Profile {
  readonly persona: CompiledPersona | undefined;
  readonly traits: unknown;
  readonly userState: unknown;
}

const USER_STATE = keyOf('userState');
const NONE: readonly Profile[] = [];

/** The running user's traits and state for each persona, drawn on first use. */
export class Profiles {
  private drawn = NONE;
  private readonly callbacks: CallbackRunner;
  private readonly overrides: Fields | undefined;

  constructor(callbacks: CallbackRunner, overrides: Fields | undefined) {
    this.callbacks = callbacks;
    this.overrides = overrides;
  }

  /** What each of the user's personas has returned. */
  get traits(): unknown[] {
    return this.drawn.filter(({ persona }) => persona).map(({ traits }) => traits);
  }

  clear(): void {
    this.drawn = NONE;
  }

  of(persona: CompiledPersona | undefined, user: Key): Profile {
    for (const known of this.drawn) {
      if (known.persona?.definition === persona?.definition) return known;
    }
    const traits = (this.callbacks.context.traits = this.drawTraits(persona, user));
    const profile = { persona, traits, userState: this.drawUserState(persona, user) };
    // No `push`, which would allocate room for 17 items for each user.
    this.drawn = this.drawn === NONE ? [profile] : [...this.drawn, profile];
    return profile;
  }

  drawTraits(persona: CompiledPersona | undefined, user: Key): unknown {
    const { callbacks, overrides } = this;
    if (!persona) return {};
    callbacks.context.traits = callbacks.context.userState = undefined;
    const drawn = callbacks.call("the persona's traits", persona.traits, user, persona.key);
    if (!overrides || !isRecord(drawn)) return drawn;
    const copy = Object.create(Object.getPrototypeOf(drawn) as object | null) as Fields;
    return Object.assign(copy, drawn, copyFields(overrides));
  }

  private drawUserState(persona: CompiledPersona | undefined, user: Key): unknown {
    if (!persona?.state) return {};
    const parent = new Key().derive(user, persona.key);
    return this.callbacks.call("the persona's state", persona.state, parent, USER_STATE);
  }
}
