import { createReadStream } from 'node:fs';
import { readEvents } from '@synode/files';
import { expect, test } from 'vitest';
import { fixture, refusal, streamed, watchWarnings } from './support/files.ts';
import { SAVED_EVENTS } from './support/saved-events.ts';

watchWarnings();

test.each(['snappy', 'zstd', 'gzip', 'brotli'])(
  '%s, from a file and from a stream',
  async (codec) => {
    const path = fixture(`${codec}.parquet`);
    expect(await readEvents(path)).toStrictEqual(SAVED_EVENTS);
    expect(await readEvents(createReadStream(path))).toStrictEqual(SAVED_EVENTS);
  },
);

test('LZ4 is refused, with the codecs that work', async () => {
  expect(await refusal(readEvents(fixture('lz4_raw.parquet')))).toContain(
    'LZ4_RAW. Write it with Snappy',
  );
});

test('values are those of a JSON export', async () => {
  const [{ userId, payload }] = await readEvents(fixture('types.parquet'));
  expect(userId).toBe('1234567890123456789');
  expect(payload).toStrictEqual({
    quantity: 3,
    due: '2026-04-01',
    token: '0198c0de-0000-4000-8000-000000000001',
    items: [{ sku: 'a-1' }],
    counts: { a: 1 },
    extra: { order_id: '1234567890123456789' },
  });
});

test('timeZone moves only a time that is not marked as UTC', async () => {
  const timeIn = async (name) =>
    (await readEvents(fixture(name), { timeZone: 'Europe/Paris' }))[0].timestamp;
  expect(await timeIn('snappy.parquet')).toEqual(new Date('2026-03-25T08:00:00.001Z'));
  expect(await timeIn('types.parquet')).toEqual(new Date('2026-03-25T09:00:00Z'));
});

test('every row group is read, in order', async () => {
  const events = await streamed(fixture('row-groups.parquet'));
  expect(events.map(({ userId, payload }) => `${userId} ${payload.step}`)).toEqual(
    Array.from({ length: 5000 }, (_, row) => `u${Math.floor(row / 1000)} ${row % 7}`),
  );
});
