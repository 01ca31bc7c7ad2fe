import type { Event } from '../events/event.ts';
import type { Fields } from '../utils/guards.ts';
import { compileJourney } from './compile-journey.ts';
import type { Erased } from './context.ts';
import type { Journey, JourneyFlow, JourneySources } from './journey.ts';

/** Mapping also turns an interface, which `Record<string, unknown>` refuses, into a plain type. */
type Writable<T> = T extends unknown ? { -readonly [K in keyof T]: T[K] } : never;

/** The same shape with no named type in it, since a user's declaration file may be unable to import one. */
type Unnamed<T> = T extends
  Date | ReadonlyMap<unknown, unknown> | ReadonlySet<unknown> | ((...args: never) => unknown)
  ? T
  : T extends object
    ? { [K in keyof T]: Unnamed<T[K]> }
    : T;

type PayloadOf<S> = S extends { payload: infer P }
  ? Writable<P extends (context: never) => infer Result ? Result : P>
  : Record<string, never>;

/** Steps that are typed only as `Step[]` nest infinitely, and carry no event types. */
type EventsOf<S> = { event: string } extends S ? Event : EventsOfEach<S>;

type EventsOfEach<S> = S extends { event: infer Name extends string }
  ? Name extends unknown
    ? Event<Name, PayloadOf<S>>
    : never
  : S extends { steps: readonly (infer Inner)[] }
    ? EventsOf<Inner>
    : S extends { branch: readonly (infer Option)[] }
      ? EventsOfEach<Option>
      : S extends { states: infer States }
        ? EventsOfEach<States[keyof States]>
        : never;

/** Each `start` and `to` in the steps that names no state of its machine. */
type UnknownStates<S> = { event: string } extends S ? never : UnknownStatesOfEach<S>;

type UnknownStatesOfEach<S> = S extends { steps: readonly (infer Inner)[] }
  ? UnknownStates<Inner>
  : S extends { branch: readonly (infer Option)[] }
    ? UnknownStatesOfEach<Option>
    : S extends { start: infer Start; states: infer States }
      ? | NotIn<Start | TargetsOf<States[keyof States]>, keyof States>
        | UnknownStatesOfEach<States[keyof States]>
      : never;

type TargetsOf<State> = State extends { next: readonly (infer Transition)[] }
  ? Transition extends { to: infer Name }
    ? Name
    : never
  : never;

/** A name that is typed only as `string` is left to the check at run time. */
type NotIn<Name, Keys> = Name extends string
  ? string extends Name
    ? never
    : Exclude<Name, `${Keys & (string | number)}`>
  : never;

/** Asks for a property that cannot be given, so that the compiler's message has the wrong name. */
type RefuseStates<Names> = [Names] extends [never]
  ? unknown
  : Record<`no state is named ${Names & string}`, never>;

/**
 * Describes a path that users take. It throws on a mistake, and infers the types of the events.
 *
 * @example
 * ```ts
 * import { defineJourney } from '@synode/core';
 *
 * export const checkout = defineJourney({
 *   id: 'checkout',
 *   steps: [
 *     { event: 'product_view', repeat: { min: 1, max: 4 } },
 *     { event: 'purchase', dropOff: 0.7, payload: ({ random }) => ({ total: random.int(5, 400) }) },
 *   ],
 * });
 * ```
 */
export function defineJourney<
  const Steps extends readonly unknown[],
  State = Fields,
  Traits = Fields,
  UserState = Fields,
  GroupTraits = Erased,
>(
  journey: JourneySources<State, Traits, UserState, GroupTraits> &
    JourneyFlow<NoInfer<State>, NoInfer<Traits>, NoInfer<UserState>, NoInfer<GroupTraits>> & {
      // With `Steps extends Step<State, Traits>[]`, TypeScript would lose the type of `state`.
      readonly steps: Steps & NoInfer<RefuseStates<UnknownStates<Steps[number]>>>;
    },
): Journey<Extract<EventsOf<Steps[number]>, Event>, Unnamed<Traits>>;
export function defineJourney(journey: object): object {
  compileJourney(journey as Journey);
  return journey;
}
