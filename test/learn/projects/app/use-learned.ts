import { collect, type EventOf } from '@synode/core';
import { journey, schemas, traffic } from './shop.js';

type Purchase = Extract<EventOf<typeof journey>, { name: 'purchase' }>;
export const totalOf = ({ payload }: Purchase): number => payload.total;
// @ts-expect-error A total is a number. Types that had decayed to `any` would let this through.
export const total: Purchase['payload']['total'] = 'free';

console.log(
  JSON.stringify(collect(journey, { users: 100, seed: 2, traffic, eventSchema: schemas })),
);
