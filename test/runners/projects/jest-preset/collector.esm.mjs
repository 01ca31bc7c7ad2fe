import { expect, test } from '@jest/globals';
import { synode } from '@synode/jest';
import { startCollector } from '@synode/msw/node';
import support from './support.cjs';

test('a collector takes events', async () => {
  const collector = startCollector({ url: 'http://localhost/ingest' });
  await synode.generate(support.checkout, { users: 5, adapter: collector.adapter() });
  collector.close();
  expect(collector).toFollowJourney(support.checkout);
}, 60_000);
