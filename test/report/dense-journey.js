import { defineJourney } from '@synode/core';

/** A machine in which each state sends one of `names` events, and leads to 12 states. */
export function denseJourney({ states, names }) {
  const state = (index) => ({
    steps: [{ event: `screen_${index % names}_viewed` }],
    next: [
      ...Array.from({ length: 12 }, (_, rank) => ({
        to: `s${(index * (rank + 2) + rank * 7 + 3 + Math.floor(index / 3)) % states}`,
        weight: 12 / (rank + 1),
        timeSpan: 1_000,
      })),
      { weight: 1 },
    ],
  });
  const entries = Array.from({ length: states }, (_, index) => [`s${index}`, state(index)]);
  return defineJourney({
    id: 'dense',
    steps: [{ start: 's1', states: Object.fromEntries(entries) }],
  });
}
