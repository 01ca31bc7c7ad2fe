// One process may hold both builds: a CommonJS helper's journey in an ES module's test, say.
import assert from 'node:assert/strict';
import { createRequire } from 'node:module';
import * as core from '@synode/core';
import * as http from '@synode/adapter-http';
import * as fixtures from '@synode/fixtures';

const require = createRequire(import.meta.url);
const esm = { ...core, ...http, ...fixtures };
const cjs = {
  ...require('@synode/core'),
  ...require('@synode/adapter-http'),
  ...require('@synode/fixtures'),
};
assert.notEqual(esm.SynodeError, cjs.SynodeError);

const never = { '~standard': { version: 1, validate: () => ({ issues: [{ message: 'No' }] }) } };
globalThis.fetch = async () => new Response(null, { status: 400 });

for (const [one, other] of [
  [esm, cjs],
  [cjs, esm],
]) {
  const options = { users: 3, seed: 1 };
  const { journeys } = other.shop;
  assert.deepEqual(one.collect(journeys, options), other.collect(journeys, options));

  const failure = (more) => one.generate(journeys, { ...options, ...more }).catch((error) => error);
  const kinds = (error) =>
    ['SynodeError', 'SynodeValidationError', 'SynodeDeliveryError'].filter(
      (name) => error instanceof other[name],
    );
  const adapter = new one.HttpAdapter({ url: 'http://localhost/ingest' });

  assert.deepEqual(kinds(new Error('not ours')), []);
  assert.deepEqual(kinds(await failure({ users: -1 })), ['SynodeError']);
  assert.deepEqual(kinds(await failure({ eventSchema: { schema: never } })), [
    'SynodeError',
    'SynodeValidationError',
  ]);
  assert.deepEqual(kinds(await failure({ adapter })), ['SynodeError', 'SynodeDeliveryError']);
}
console.log('done');
