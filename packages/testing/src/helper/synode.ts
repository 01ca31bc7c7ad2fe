import type {
  buildDataset,
  CollectOptions,
  DatasetDefinition,
  EventOf,
  EventStream,
  GenerateOptions,
  Journeys,
  Random,
  Seed,
  StreamOptions,
  TraitsOf,
} from '@synode/core';
import type { CheckOptions } from '../check/check.ts';
import type { Assertion } from '../check/run-assertion.ts';
import type { EventNamed, EventOverrides } from './one-event.ts';
import type { UserOptions } from './one-user.ts';

/**
 * Core's calls with one seed filled in, so the same call twice gives the same events, apart from
 * `event`. A `seed` among a call's options replaces it for that call.
 */
export interface Synode {
  /** The seed behind every call. In a test, it is the test's own. */
  readonly seed: Seed;
  /** One sequence of random values. Drawing from it changes no event and no row. */
  readonly random: Random;
  /** Resolves to the events, user by user. It also writes them to `adapter`, if one is given. */
  readonly generate: <J extends Journeys>(
    journeys: J,
    options?: GenerateOptions<EventOf<J>, TraitsOf<J>>,
  ) => Promise<EventOf<J>[]>;
  /** Returns the events of `generate` synchronously. */
  readonly collect: <J extends Journeys>(
    journeys: J,
    options?: CollectOptions<EventOf<J>, TraitsOf<J>>,
  ) => EventOf<J>[];
  /** Yields events in order of time. The stream ends with its test. */
  readonly stream: <J extends Journeys>(
    journeys: J,
    options?: StreamOptions<EventOf<J>, TraitsOf<J>>,
  ) => EventStream<EventOf<J>>;
  /**
   * One event of the journeys, from a new user on each call. `overrides` are merged into it deeply,
   * and are not validated.
   *
   * @example
   * ```ts
   * import { shop } from '@synode/fixtures';
   * import { createSynode } from '@synode/testing';
   *
   * const synode = createSynode(1); // In a test, use the test's own `synode`.
   * const purchase = synode.event(shop.journeys, 'purchase', { payload: { total: 0 } });
   * console.log(purchase.payload.orderId);
   * ```
   */
  readonly event: <J extends Journeys, Name extends EventOf<J>['name']>(
    journeys: J,
    name: Name,
    overrides?: NoInfer<EventOverrides<EventNamed<EventOf<J>, Name>>>,
  ) => EventNamed<EventOf<J>, Name>;
  /**
   * The events of the first user who has the `traits` and sends the event named by `reaches`.
   *
   * @example
   * ```ts
   * import { shop } from '@synode/fixtures';
   * import { createSynode } from '@synode/testing';
   *
   * const synode = createSynode(1); // In a test, use the test's own `synode`.
   * const events = synode.user(shop.journeys, { traits: { device: 'mobile' }, reaches: 'purchase' });
   * console.log(events.map(({ name }) => name));
   * ```
   */
  readonly user: <J extends Journeys>(
    journeys: J,
    options?: NoInfer<UserOptions<J>>,
  ) => EventOf<J>[];
  /** The read-only rows that this helper's runs see. */
  readonly dataset: <Row>(
    definition: DatasetDefinition<Row>,
    options?: Parameters<typeof buildDataset>[1],
  ) => readonly Row[];
  /** A helper with other users, rows and values, all fixed by this seed and the label. */
  readonly fork: (label: string | number) => Synode;
  /**
   * Runs `assertion` over a run's events. If it fails, rejects with the smallest case that does.
   *
   * @example
   * ```ts
   * import { shop } from '@synode/fixtures';
   * import { createSynode } from '@synode/testing';
   *
   * const synode = createSynode(1); // In a test, use the test's own `synode`.
   * await synode.check(shop.journeys, { users: 100, faults: { duplicate: 0.1 } }, (events) =>
   *   events.every((event) => event.name !== 'purchase' || event.payload.total > 0),
   * );
   * ```
   */
  readonly check: <J extends Journeys>(
    journeys: J,
    options: CheckOptions<EventOf<J>, TraitsOf<J>>,
    assertion: Assertion<EventOf<J>>,
  ) => Promise<void>;
}
