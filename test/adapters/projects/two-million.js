// Generates two million events into one destination, and prints how many arrived there.
import { once } from 'node:events';
import { createReadStream } from 'node:fs';
import { createServer } from 'node:http';
import { Writable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { setTimeout as sleep } from 'node:timers/promises';
import { FileAdapter } from '@synode/adapter-file';
import { HttpAdapter } from '@synode/adapter-http';
import { StreamAdapter } from '@synode/adapter-stream';
import { defineJourney, generate } from '@synode/core';

const [destination, format] = process.argv.slice(2);
let users = 0;
const state = () => ++users;
const journey = defineJourney({ id: 'load', state, steps: [{ event: '~', repeat: 100 }] });
const send = (adapter) => generate(journey, { users: 20_000, seed: 1, adapter });

// An event's name is its only tilde, so counting them needs no parser.
const TILDE = 126;
let arrived = 0;
function count(bytes) {
  for (let at = bytes.indexOf(TILDE); at >= 0; at = bytes.indexOf(TILDE, at + 1)) arrived++;
}

/** Waits for the run to stand still. One that nothing holds back runs out of heap first. */
async function standstill() {
  for (let before; before !== users; await sleep(1)) before = users;
}

const counter = (finish) =>
  new Writable({
    write(bytes, _, done) {
      count(bytes);
      finish(done);
    },
  });

const destinations = {
  async file() {
    await send(new FileAdapter({ path: 'events', format }));
    await pipeline(createReadStream('events', { highWaterMark: 2 ** 20 }), counter(queueMicrotask));
  },

  async stream() {
    let chunks = 0;
    const slowly = (done) => (++chunks % 50 === 0 ? setTimeout(done, 1) : setImmediate(done));
    await send(new StreamAdapter(counter(slowly), { format }));
  },

  async http() {
    const server = createServer((request, response) => {
      request.on('data', count).on('end', () => standstill().then(() => response.end()));
    });
    await once(server.listen(0, '127.0.0.1'), 'listening');
    const url = `http://127.0.0.1:${server.address().port}`;
    await send(new HttpAdapter({ url, batchSize: 5000, concurrency: 2, timeout: 120_000 }));
    server.close();
  },
};

await destinations[destination]();
console.log(arrived);
