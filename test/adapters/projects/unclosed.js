// Writes through each adapter and never closes one. The process must end by itself.
import { createWriteStream } from 'node:fs';
import { FileAdapter } from '@synode/adapter-file';
import { HttpAdapter } from '@synode/adapter-http';
import { StreamAdapter } from '@synode/adapter-stream';
import { events } from '../events.js';

const adapters = [
  ...['jsonl', 'csv', 'json'].map((format) => new FileAdapter({ path: format, format })),
  new StreamAdapter(createWriteStream('stream')),
  new HttpAdapter({ url: process.argv[2], batchSize: 1000, flushInterval: 2e9, timeout: 2e9 }),
];
for (const event of events(1234)) {
  for (const adapter of adapters) await adapter.write(event);
}
