// Writes to a file that may not be written, and prints why it failed.
import { FileAdapter } from '@synode/adapter-file';
import { events, rejection, writeAll } from '../events.js';

// Permissions do not apply to root.
if (process.getuid() === 0) process.setuid('nobody');

for (const format of ['jsonl', 'json', 'csv']) {
  const error = await rejection(writeAll(new FileAdapter({ path: 'kept', format }), events(1)));
  console.log(error.cause.code);
}
