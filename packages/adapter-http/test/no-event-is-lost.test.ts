import { setTimeout as sleep } from 'node:timers/promises';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { event, idsOf } from '../../../test/adapters/events.js';
import { HttpAdapter, SynodeDeliveryError } from '../src/index.ts';
import { serve } from '../../../test/adapters/server.ts';

const FAULTS = {
  ok: (accept) => accept(),
  slow: (accept) => sleep(8).then(accept),
  400: () => 400,
  429: (_, response) => response.writeHead(429, { 'retry-after': '0' }).end(),
  500: () => 500,
  503: () => 503,
  302: (_, response) => response.writeHead(302, { location: '/' }).end(),
  reset: (_, response) => response.socket?.resetAndDestroy(),
  'reset after accepting': (accept, response) => accept() && response.destroy(),
  'time-out': () => {},
};

const scripts = fc.array(fc.constantFrom(...Object.keys(FAULTS)), { maxLength: 12, size: 'max' });
const steps = fc.array(
  fc.constantFrom('write', 'write', 'write', 'write and go on', 'pause', 'close and go on'),
  { minLength: 1, maxLength: 25, size: 'max' },
);
const options = fc.record({
  batchSize: fc.integer({ min: 1, max: 5 }),
  concurrency: fc.integer({ min: 1, max: 3 }),
  maxRetries: fc.integer({ min: 0, max: 2 }),
  flushInterval: fc.constantFrom(0, 2, 60_000),
  gzip: fc.boolean(),
});

test('under any faults, each event is accepted by the server or listed as undelivered', async () => {
  let run;
  const { origin } = await serve(({ url, ids, headers }, response) => {
    // A request that timed out can arrive after its run.
    if (url !== run.path) return 410;
    const { script, accepted } = run;
    const accept = () => accepted.set(headers['idempotency-key'], ids) && 200;
    return FAULTS[script.shift() ?? 'ok'](accept, response);
  });
  const totals = { runs: 0, accepted: 0, undelivered: 0 };

  await fc.assert(
    fc.asyncProperty(scripts, steps, options, async (script, plan, settings) => {
      run = { path: `/${totals.runs++}`, script: [...script], accepted: new Map() };
      const url = origin + run.path;
      const adapter = new HttpAdapter({ url, retryDelay: 1, timeout: 40, ...settings });
      const errors = new Set();
      const record = (result) => result?.catch((error) => errors.add(error));
      const written = [];
      const unawaited = [];
      for (const step of plan) {
        if (step === 'pause') await sleep(3);
        else if (step === 'close and go on') unawaited.push(record(adapter.close()));
        else {
          written.push(event(written.length));
          const writing = record(adapter.write(written.at(-1)));
          if (step === 'write') await writing;
          else unawaited.push(writing);
        }
      }
      await record(adapter.close());
      const accepted = [...run.accepted.values()].flat();
      await Promise.all(unawaited);

      for (const error of errors) expect(error).toBeInstanceOf(SynodeDeliveryError);
      const undelivered = [...errors].flatMap((error) => idsOf(error.undelivered));
      expect(new Set([...accepted, ...undelivered])).toEqual(new Set(idsOf(written)));
      // No event is in two batches, or in two errors.
      for (const ids of [accepted, undelivered]) expect(ids).toEqual([...new Set(ids)]);
      totals.accepted += accepted.length;
      totals.undelivered += undelivered.length;
    }),
    { seed: 1, numRuns: 60 },
  );
  expect(Math.min(totals.accepted, totals.undelivered)).toBeGreaterThan(0);
});
