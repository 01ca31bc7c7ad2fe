import type {
  CompiledBranch,
  CompiledEvent,
  CompiledGroup,
  CompiledJourney,
  CompiledStep,
  Range,
} from '../definitions/compiled.ts';
import { drawSpan, drawWeighted, type Span } from '../random/distributions.ts';
import { Key, keyOf } from '../random/key.ts';
import { uuidOf } from '../random/uuid.ts';
import { Xoshiro } from '../random/xoshiro.ts';
import { copyFields } from '../utils/copy-deep.ts';
import type { Actor } from './callback-runner.ts';
import type { Timeline } from './timeline.ts';

export function drawCount({ min, max }: Range, flow: Xoshiro): number {
  return min === max ? min : flow.int(min, max);
}

const FLOW = keyOf('flow');
const WAITS = keyOf('waits');
const STATE = keyOf('state');

/**
 * Walks a user through one session after another. The path, the waits, the state and each payload
 * draw from a generator of their own, so that editing one leaves the others as they were.
 */
export class Visitor {
  /** The step that is running, for the message if it throws. */
  step: CompiledStep | undefined;
  private readonly actor: Actor;
  private readonly timeline: Timeline;
  private readonly session = new Key();
  private emitted = 0;
  private readonly flow = new Xoshiro();
  private readonly waits = new Xoshiro();

  constructor(actor: Actor, timeline: Timeline) {
    this.actor = actor;
    this.timeline = timeline;
  }

  /** Adds one session to the timeline. Returns whether the user reached its end. */
  visit(journey: CompiledJourney, user: Key, number: number): boolean {
    const { actor, session, timeline } = this;
    actor.context.sessionId = uuidOf(session.derive(user, journey.key, number));
    this.flow.derive(session, FLOW);
    this.waits.derive(session, WAITS);
    this.emitted = 0;

    const before = timeline.events.length;
    if (journey.sessionGap) timeline.wait(drawSpan(journey.sessionGap, this.waits));
    actor.context.state = journey.state ? actor.call('state', journey.state, session, STATE) : {};
    const completed = this.walk(journey.steps, journey.wait);

    this.step = actor.context.state = undefined;
    actor.context.sessionId = '';
    if (timeline.events.length === before) timeline.rewind(undefined);
    return completed;
  }

  private walk(steps: readonly CompiledStep[], usualWait: Span): boolean {
    const { actor, flow } = this;
    for (const step of steps) {
      this.step = step;
      if (step.dropOff !== 0 && actor.decide('dropOff', step.dropOff, flow)) return false;
      if (step.chance !== 1 && !actor.decide('chance', step.chance, flow)) continue;
      for (let left = drawCount(step.repeat, flow); left > 0; left--) {
        if (step.kind === 'event') this.emit(step, usualWait);
        else if (!this.enter(step, usualWait)) return false;
      }
    }
    return true;
  }

  private enter(step: CompiledGroup | CompiledBranch, usualWait: Span): boolean {
    this.step = step;
    const { timeline } = this;
    const { pendingWait } = timeline;
    const before = timeline.events.length;
    if (step.wait) timeline.wait(drawSpan(step.wait, this.waits));
    const stayed = this.walk(step.kind === 'group' ? step.steps : this.choose(step), usualWait);
    if (timeline.events.length === before) timeline.rewind(pendingWait);
    return stayed;
  }

  private choose({ options }: CompiledBranch): readonly CompiledStep[] {
    const weights = options.map(({ weight }, index) =>
      this.actor.evaluate('weight', weight, this.flow, index),
    );
    return options[drawWeighted(weights, this.flow)]?.steps ?? [];
  }

  private emit(step: CompiledEvent, usualWait: Span): void {
    const { actor, timeline } = this;
    if (step.wait || timeline.pendingWait === undefined) {
      timeline.wait(drawSpan(step.wait ?? usualWait, this.waits));
    }
    const id = actor.beginEvent(this.session, this.emitted++);
    const made = actor.payload(step.payload);
    const { userId, sessionId } = actor.context;
    const timestamp = new Date(timeline.now);
    // The copy keeps a later change to `state` out of this event, and thaws dataset rows.
    timeline.add({ id, name: step.name, userId, sessionId, timestamp, payload: copyFields(made) });
  }
}
