import * as core from '@synode/core';
import { transformSync } from 'esbuild';
import * as zod from 'zod';

export const START = Date.UTC(2026, 2, 2);

/**
 * A log in which each user sends what `send(random, index)` returns: names, or objects with a `name`
 * and any of `payload`, `session` and `wait`. The default wait is a second.
 */
export function logOf(users, send, seed = 1) {
  const random = core.createRandom(seed);
  return Array.from({ length: users }, (_, index) => {
    let time = START + index * 60_000;
    return send(random, index).map((step) => {
      const {
        wait = 1000,
        session = 0,
        ...event
      } = typeof step === 'string' ? { name: step } : step;
      const ids = { userId: `visitor-${index}`, sessionId: `visit-${index}-${session}` };
      return { ...ids, timestamp: new Date((time += wait)), payload: {}, ...event };
    });
  }).flat();
}

/** A log in which each user sends one event, with the payload that `make` returns. */
export const payloadLog = (users, make) =>
  logOf(users, (random, index) => [{ name: 'sent', payload: make(random, index) }]);

export const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));

export const twinOf = ({ journey }, users = 2000) => core.collect(journey, { users, seed: 'twin' });

export const payloadsOf = (learned, users) => twinOf(learned, users).map(({ payload }) => payload);

export const shareOf = (items, test) => items.filter(test).length / items.length;

export function groupsOf(events, keyOf) {
  const groups = new Map();
  for (const event of events) {
    if (!groups.get(keyOf(event))?.push(event)) groups.set(keyOf(event), [event]);
  }
  return [...groups.values()];
}

export const usersOf = (events) => groupsOf(events, (event) => event.anonymousId ?? event.userId);

/** The exports of a learned module. It may import only core and Zod. */
export function load(source) {
  const { code } = transformSync(source, { loader: 'ts', format: 'cjs' });
  const module = { exports: {} };
  new Function('module', 'require', code)(module, (name) => ({ '@synode/core': core, zod })[name]);
  return module.exports;
}
