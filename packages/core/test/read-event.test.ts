import fc from 'fast-check';
import { afterEach, describe, expect, test, vi } from 'vitest';
import {
  eventReader,
  isFilledId,
  isFilledTime,
  parseTime,
  readEvent,
} from '../src/internal/events.ts';

const NOON = Date.UTC(2026, 2, 25, 12);

afterEach(() => void vi.unstubAllEnvs());

describe('parseTime', () => {
  test.for([
    '2026-03-25T12:00:00Z',
    '2026-03-25T12:00',
    '2026-03-25 12:00:00.000000 UTC',
    '2026/03/25 12:00:00',
    '2026-03-25T17:30:00+05:30',
    '2026-03-25 04:00:00 -0800',
    '2026-03-25 14:00:00+02',
    'Wed, 25 Mar 2026 12:00:00 GMT',
    'Wed Mar 25 2026 13:00:00 GMT+0100 (Central European Standard Time)',
    'March 25, 2026 12:00',
    ...[NOON / 1e3, NOON, NOON * 1e3, NOON * 1e6].flatMap((epoch) => [epoch, String(epoch)]),
    BigInt(NOON) * 1_000_000n,
    new Date(NOON),
  ])('reads %s alike in every time zone', (value) => {
    vi.stubEnv('TZ', 'Asia/Tokyo');
    expect(parseTime(value)).toBe(NOON);
  });

  test.for([
    ...['step 2', '12', '2026', '20260325', '', 'noon', '01/02/2026', 'step 2 2026', 'May 5'],
    ...['2026-02-30', '2026-13-01', '2026-03-25T25:00', '2026-03-25T12:00+99', '2026-03-25 soon'],
    ...[NaN, Infinity, 1e30, true, null, {}, new Date(NaN)],
  ])('finds no time in %o', (value) => {
    expect(parseTime(value)).toBeUndefined();
  });

  test('takes small numbers as milliseconds, and keeps a fraction', () => {
    expect([0, 1000, 1.5, NOON / 1e3 + 0.123].map(parseTime)).toEqual([0, 1000, 1.5, NOON + 123]);
  });

  test('reads back whatever toISOString writes', () => {
    const readsBack = (date) => parseTime(date.toISOString()) === +date;
    fc.assert(fc.property(fc.date({ noInvalidDate: true }), readsBack), { seed: 1 });
  });
});

describe('readEvent', () => {
  test('marks what it fills in, also for a copy that is read again', () => {
    const filled = readEvent({ ...readEvent({ name: 'a' }, 'it') }, 'it');
    expect([isFilledId(filled.id), isFilledTime(filled.timestamp)]).toEqual([true, true]);
    expect(filled.id).toMatch(/^[\da-f]{8}-[\da-f]{4}-4[\da-f]{3}-[\da-f]{4}-[\da-f]{12}$/);

    const own = readEvent({ name: 'a', id: 0, timestamp: 0 }, 'it');
    expect(own).toMatchObject({ id: '0', timestamp: new Date(0) });
    expect([isFilledId(own.id), isFilledTime(own.timestamp)]).toEqual([false, false]);
  });

  test('follows paths through dotted keys and arrays, and not into Object.prototype', () => {
    const read = eventReader('test', { name: 'a.b.c', userId: 'ids.1', sessionId: 'constructor' });
    expect(read({ 'a.b': { c: 'view' }, ids: [1, 2] }, 'it')).toMatchObject({
      name: 'view',
      userId: '2',
      sessionId: '',
    });
  });

  test('names the field whose function threw', () => {
    const read = eventReader('test', { userId: (record) => record.user.id });
    expect(() => read({ name: 'a' }, 'event 3')).toThrow('fields.userId threw for event 3: Cannot');
  });
});
