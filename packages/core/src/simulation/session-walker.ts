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
import type { CallbackRunner } from './callback-runner.ts';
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
export class SessionWalker {
  /** The step that is running, for the message if it throws. */
  step: CompiledStep | undefined;
  private readonly callbacks: CallbackRunner;
  private readonly timeline: Timeline;
  private readonly session = new Key();
  private emitted = 0;
  private readonly flow = new Xoshiro();
  private readonly waits = new Xoshiro();

  constructor(callbacks: CallbackRunner, timeline: Timeline) {
    this.callbacks = callbacks;
    this.timeline = timeline;
  }

  /** Adds one session to the timeline. Returns whether the user reached its end. */
  walkSession(journey: CompiledJourney, user: Key, number: number): boolean {
    const { callbacks, session, timeline } = this;
    callbacks.context.sessionId = uuidOf(session.derive(user, journey.key, number));
    this.flow.derive(session, FLOW);
    this.waits.derive(session, WAITS);
    this.emitted = 0;

    const before = timeline.events.length;
    if (journey.sessionGap) timeline.wait(drawSpan(journey.sessionGap, this.waits));
    callbacks.context.state = journey.state
      ? callbacks.call('state', journey.state, session, STATE)
      : {};
    const completed = this.walk(journey.steps, journey.wait);

    this.step = callbacks.context.state = undefined;
    callbacks.context.sessionId = '';
    if (timeline.events.length === before) timeline.rewind(undefined);
    return completed;
  }

  private walk(steps: readonly CompiledStep[], defaultWait: Span): boolean {
    const { callbacks, flow } = this;
    for (const step of steps) {
      this.step = step;
      if (step.dropOff !== 0 && callbacks.decide('dropOff', step.dropOff, flow)) return false;
      if (step.chance !== 1 && !callbacks.decide('chance', step.chance, flow)) continue;
      for (let left = drawCount(step.repeat, flow); left > 0; left--) {
        if (step.kind === 'event') this.emit(step, defaultWait);
        else if (!this.enter(step, defaultWait)) return false;
      }
    }
    return true;
  }

  private enter(step: CompiledGroup | CompiledBranch, defaultWait: Span): boolean {
    this.step = step;
    const { timeline } = this;
    const { pendingWait } = timeline;
    const before = timeline.events.length;
    if (step.wait) timeline.wait(drawSpan(step.wait, this.waits));
    const completed = this.walk(
      step.kind === 'group' ? step.steps : this.choose(step),
      defaultWait,
    );
    if (timeline.events.length === before) timeline.rewind(pendingWait);
    return completed;
  }

  private choose({ options }: CompiledBranch): readonly CompiledStep[] {
    const weights = options.map(({ weight }, index) =>
      this.callbacks.evaluate('weight', weight, this.flow, index),
    );
    return options[drawWeighted(weights, this.flow)]?.steps ?? [];
  }

  private emit(step: CompiledEvent, defaultWait: Span): void {
    const { callbacks, timeline } = this;
    if (step.wait || timeline.pendingWait === undefined) {
      timeline.wait(drawSpan(step.wait ?? defaultWait, this.waits));
    }
    const id = callbacks.beginEvent(this.session, this.emitted++);
    const made = callbacks.payload(step.payload);
    const { userId, sessionId } = callbacks.context;
    const timestamp = new Date(timeline.now);
    // The copy keeps a later change to `state` out of this event, and unfreezes dataset rows.
    timeline.add({ id, name: step.name, userId, sessionId, timestamp, payload: copyFields(made) });
  }
}
