import { describe, expect, test } from 'vitest';
import { expectedFrom, USER } from '../../../test/analytics/calls.js';
import { samples, toRequest } from './support.ts';

describe.each(samples)('$sdk, $mode', ({ vendor, tracker, requests }) => {
  const decodeAll = async () =>
    (await Promise.all(requests.map((request) => tracker.decode(toRequest(request))))).flat();

  test('matches every request that the SDK made', () => {
    expect(requests.map(({ url }) => url).filter((url) => !tracker.matches(url))).toEqual([]);
  });

  test('gives what the app passed', async () => {
    const events = await decodeAll();
    for (const { name, kind, payload } of expectedFrom(vendor)) {
      expect(events.filter((event) => event.name === name)).toEqual([
        expect.objectContaining({ vendor, kind, payload, userId: USER }),
      ]);
    }
  });

  test("takes a tracked event's id and time from the wire, and keeps what the SDK added", async () => {
    const [first, second] = [await decodeAll(), await decodeAll()].map((events) =>
      events.find(({ name }) => name === 'order_completed'),
    );
    expect(first).toEqual(second);
    expect(JSON.stringify(first.context)).toContain('/pricing');
  });
});
