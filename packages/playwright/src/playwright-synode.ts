import type { EventOf, Journeys, TraitsOf } from '@synode/core';
import { isRecord, messageOf } from '@synode/core/internal/utils';
import type { Synode } from '@synode/testing';
import type { PlayActions } from './play/actions.ts';
import { play, type PlayOptions } from './play/play.ts';
import { addFailure, type Events, findFailureByMessage } from './test-record.ts';

/** The `synode` helper of every runner, and `play`. */
export interface PlaywrightSynode extends Synode {
  /**
   * Runs one generated user's events through `actions`, each as a `test.step`, and returns them.
   *
   * @example
   * ```ts
   * import { defineJourney } from '@synode/core';
   * import { expect, test } from '@synode/playwright';
   *
   * const visit = defineJourney({ id: 'visit', steps: [{ event: 'page_view' }] });
   *
   * test('a visit is tracked', async ({ page, synode, analytics }) => {
   *   await synode.play(visit, { page_view: () => page.goto('/') });
   *   await expect(analytics).toContainEvent('page_view');
   * });
   * ```
   */
  readonly play: <J extends Journeys>(
    journeys: J,
    actions: NoInfer<PlayActions<EventOf<J>>>,
    options?: PlayOptions<TraitsOf<J>>,
  ) => Promise<EventOf<J>[]>;
  /** A helper with other users, rows and values, all fixed by this seed and the label. */
  readonly fork: (label: string | number) => PlaywrightSynode;
}

/** Adds `play` to a helper and its forks. */
export function playwrightSynode(synode: Synode): PlaywrightSynode {
  const additions: Pick<PlaywrightSynode, 'play' | 'fork' | 'check'> = {
    play: (...args) => play(synode, ...args),
    fork: (label) => playwrightSynode(synode.fork(label)),
    check: (...args) => synode.check(...args).catch(reportSmallestCase),
  };
  // A spread would read `seed`, which counts as using the helper.
  const copy = Object.defineProperties({}, Object.getOwnPropertyDescriptors(synode)) as Synode;
  return Object.assign(copy, additions);
}

function reportSmallestCase(error: unknown): never {
  if (isRecord(error) && Array.isArray(error.events)) {
    const events = error.events as Events;
    // The assertion was given copies.
    const copies = (findFailureByMessage(messageOf(error.cause))?.marked ?? []) as Events;
    const ids = new Set(copies.map(({ id }) => id));
    addFailure({
      message: messageOf(error),
      events,
      marked: events.filter(({ id }) => ids.has(id)),
    });
  }
  throw error;
}
