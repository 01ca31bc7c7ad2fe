import { StreamAdapter } from '@synode/adapter-stream';
import { events, writeAll } from '../events.js';

const adapter = new StreamAdapter(process.stdout, { format: process.argv[2] });
await writeAll(adapter, events(20_000)).then(
  () => console.log('still open'),
  (error) => console.error(error.name, error.cause.code),
);
