import type {
  CompiledCount,
  CompiledEvent,
  CompiledJourney,
  CompiledMachine,
  CompiledOdds,
  CompiledState,
  CompiledStep,
  CompiledTransition,
  CompiledWait,
  Labelled,
} from '../definitions/compiled.ts';
import { drawCount, drawSpan, drawWeighted } from '../random/distributions.ts';
import { Key, keyOf } from '../random/key.ts';
import { uuidOf } from '../random/uuid.ts';
import { Xoshiro } from '../random/xoshiro.ts';
import { copyFields } from '../utils/copy-deep.ts';
import type { CallbackRunner } from './callback-runner.ts';
import type { Identity } from './identity.ts';
import type { Timeline } from './timeline.ts';

const FLOW = keyOf('flow');
const WAITS = keyOf('waits');
const STATE = keyOf('state');
const TRANSITION = keyOf('transition');
const SESSION = keyOf('session');

/**
 * Walks a user through one visit after another. The path, the waits, the state and each payload
 * draw from a generator of their own, so that editing one leaves the others as they were. A method
 * that returns a boolean says whether the user goes on.
 */
export class SessionWalker {
  /** The step or transition that is running, for the message if it throws. */
  place: Labelled | undefined;
  private readonly callbacks: CallbackRunner;
  private readonly timeline: Timeline;
  private readonly user: Identity;
  private journey!: CompiledJourney;
  private readonly visit = new Key();
  private readonly flow = new Xoshiro();
  private readonly waits = new Xoshiro();
  private readonly transition = new Xoshiro();
  // How many of each the visit has had. The number keys the next one's randomness.
  private events = 0;
  private sessions = 0;
  private transitions = 0;
  private computedWaits = 0;
  private computedCounts = 0;

  constructor(callbacks: CallbackRunner, timeline: Timeline, user: Identity) {
    this.callbacks = callbacks;
    this.timeline = timeline;
    this.user = user;
  }

  /** Adds one visit to the timeline. Returns whether the user reached its end. */
  walkVisit(journey: CompiledJourney, number: number): boolean {
    const { visit, timeline, user } = this;
    const { context } = this.callbacks;
    this.journey = journey;
    context.sessionId = uuidOf(visit.derive(user.key, journey.key, number));
    if (journey.anonymous && !user.isIdentified) context.userId = user.added?.anonymousId as string;
    this.flow.derive(visit, FLOW);
    this.waits.derive(visit, WAITS);
    this.events = this.sessions = this.transitions = this.computedWaits = this.computedCounts = 0;

    const before = timeline.moves;
    if (journey.sessionGap) timeline.wait(this.drawWait(journey.sessionGap, 'sessionGap'));
    this.makeState();
    const completed = this.walk(journey.steps);

    this.place = context.state = undefined;
    context.sessionId = '';
    if (journey.anonymous) context.userId = user.userId;
    if (timeline.moves === before) timeline.rewind(undefined);
    return completed;
  }

  private makeState(): void {
    const { callbacks, journey } = this;
    callbacks.context.state = undefined;
    callbacks.context.state = journey.state
      ? callbacks.call('state', journey.state, this.visit, STATE, this.sessions)
      : {};
  }

  private walk(steps: readonly CompiledStep[]): boolean {
    const { callbacks, flow } = this;
    for (const step of steps) {
      this.place = step;
      if (step.dropOff !== 0 && callbacks.decide('dropOff', step.dropOff, flow)) return false;
      if (step.chance !== 1 && !callbacks.decide('chance', step.chance, flow)) continue;
      for (let left = this.drawRepeats(step.repeat); left > 0; left--) {
        if (step.identifies) this.identify();
        if (!(step.kind === 'event' ? this.emit(step) : this.enter(step))) return false;
      }
    }
    return true;
  }

  private identify(): void {
    this.user.isIdentified = true;
    this.callbacks.context.userId = this.user.userId;
  }

  private enter(step: Exclude<CompiledStep, CompiledEvent>): boolean {
    this.place = step;
    const { timeline } = this;
    const { pendingWait, moves } = timeline;
    if (step.wait) timeline.wait(this.drawWait(step.wait));
    const completed =
      step.kind === 'machine'
        ? this.runMachine(step)
        : this.walk(
            step.kind === 'group' ? step.steps : this.choose(step.options, this.flow).steps,
          );
    if (timeline.moves === moves) timeline.rewind(pendingWait);
    return completed;
  }

  private runMachine({ start }: CompiledMachine): boolean {
    const { timeline } = this;
    for (let state: CompiledState | undefined = start; state;) {
      if (!this.walk(state.steps)) return false;
      this.place = state;
      const generator = this.transition.derive(this.visit, TRANSITION, this.transitions++);
      const taken: CompiledTransition = this.choose(state.next, generator);
      this.place = taken;
      if (!timeline.transition(this.waitOf(taken))) return false;
      if (taken.newSession) this.startSession();
      state = taken.to;
    }
    return true;
  }

  private waitOf({ wait, newSession }: CompiledTransition): number | undefined {
    if (wait) return this.drawWait(wait);
    const { sessionGap } = this.journey;
    return newSession && sessionGap ? this.drawWait(sessionGap, 'sessionGap') : undefined;
  }

  private startSession(): void {
    const key = new Key().derive(this.visit, SESSION, ++this.sessions);
    this.callbacks.context.sessionId = uuidOf(key);
    this.makeState();
  }

  private choose<T extends { weight: CompiledOdds }>(choices: readonly T[], generator: Xoshiro): T {
    const weights = choices.map(({ weight }, index) =>
      this.callbacks.evaluate('weight', weight, generator, index),
    );
    return choices[drawWeighted(weights, generator)] as T;
  }

  private drawRepeats(count: CompiledCount): number {
    if (typeof count !== 'function') return drawCount(count, this.flow);
    const range = this.callbacks.count('repeat', count, this.visit, this.computedCounts++);
    return drawCount(range, this.flow);
  }

  private drawWait(wait: CompiledWait, role: 'timeSpan' | 'sessionGap' = 'timeSpan'): number {
    if (typeof wait !== 'function') return drawSpan(wait, this.waits);
    return drawSpan(this.callbacks.span(role, wait, this.visit, this.computedWaits++), this.waits);
  }

  private emit(step: CompiledEvent): boolean {
    const { callbacks, timeline } = this;
    if (step.wait || timeline.pendingWait === undefined) {
      timeline.wait(this.drawWait(step.wait ?? this.journey.wait));
    }
    if (timeline.isPastUntil) return this.endAt(step);
    const id = callbacks.beginEvent(this.visit, this.events++);
    const made = callbacks.payload(step.payload);
    const { userId, sessionId } = callbacks.context;
    const timestamp = new Date(timeline.now);
    // The copy keeps a later change to `state` out of this event, and unfreezes dataset rows.
    timeline.add({ id, name: step.name, userId, sessionId, timestamp, payload: copyFields(made) });
    return true;
  }

  private endAt({ name }: CompiledEvent): false {
    const { userId, sessionId } = this.callbacks.context;
    const timestamp = new Date(this.timeline.now);
    this.timeline.endAt({ id: '', name, userId, sessionId, timestamp, payload: {} });
    return false;
  }
}
