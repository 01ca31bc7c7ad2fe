import { de, faker } from '@faker-js/faker';
import { buildDataset, collect } from '@synode/core';
import { fakerFor } from '@synode/core/faker';
import { expect, test } from 'vitest';
import { DAY, groupBy, journeyOf, SEEDED_START } from './support/helpers.ts';

const withPayload = (payload) => journeyOf([{ event: 'a', repeat: 2, payload }]);

test('a user gets the same values alone as among others, and other users get others', () => {
  const journey = withPayload((context) => ({ word: fakerFor(context).string.alpha(12) }));
  const all = collect(journey, { seed: 1, users: 5 });
  expect(collect(journey, { seed: 1, users: 5, only: [3] })).toEqual(groupBy(all)[3]);
  expect(new Set(all.map(({ payload }) => payload.word)).size).toBe(10);
});

test("dates count from the event's clock, and from a fixed day in a dataset", () => {
  const recent = (context) => ({ date: fakerFor(context).date.recent({ days: 1 }) });
  const dates = { startDate: new Date('1990-01-01'), endDate: new Date('2010-01-01') };
  const isDayBefore = (date, time) => date <= time && date >= time - DAY;
  for (const { timestamp, payload } of collect(withPayload(recent), { users: 5, ...dates })) {
    expect(isDayBefore(payload.date, timestamp)).toBe(true);
  }
  expect(
    isDayBefore(buildDataset({ id: 'd', count: 1, row: recent }).rows[0].date, SEEDED_START),
  ).toBe(true);
});

test('a locale is used, and English fills its gaps', () => {
  const [{ payload }] = collect(
    withPayload((context) => ({
      german: fakerFor(context, de).date.weekday(),
      listed: fakerFor(context, [de]) === fakerFor(context, de),
      english: fakerFor(context).date.weekday(),
      fallback: fakerFor(context, { metadata: { title: 'empty' } }).date.weekday(),
    })),
  );
  expect(de.date.weekday.wide).toContain(payload.german);
  expect(payload).toMatchObject({
    listed: true,
    english: expect.stringMatching(/day$/),
    fallback: expect.stringMatching(/day$/),
  });
});

test('a wrong context or locale is refused', () => {
  expect(() => collect(withPayload(({ random }) => fakerFor(random)))).toThrow(
    'a context with random and now',
  );
  for (const locale of ['de', faker]) {
    expect(() => collect(withPayload((context) => fakerFor(context, locale)))).toThrow(
      'a locale such as',
    );
  }
});
