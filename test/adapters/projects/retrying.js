// Nothing but the adapter's wait before a retry keeps this process alive.
import { HttpAdapter } from '@synode/adapter-http';
import { events, writeAll } from '../events.js';

await writeAll(new HttpAdapter({ url: process.argv[2], batchSize: 5, retryDelay: 200 }), events(1));
