// Writes three events to each day of four years, never to the same day twice in a row.
import { FileAdapter } from '@synode/adapter-file';
import { event } from '../events.js';

const DAYS = 1461;
const adapter = new FileAdapter({ path: '.', format: process.argv[2], partition: 'daily' });
for (let n = 0; n < 3 * DAYS; n++) {
  const timestamp = new Date(Date.UTC(2024, 0, 1 + ((n * 1009) % DAYS)));
  await adapter.write(event(n, { timestamp }));
  if (n % 500 === 0) await new Promise(setImmediate);
}
await adapter.close();
