// Measures the libraries that fromSchema could have been built on, for docs/from-schema.md.
// Run `npm run build`, then `node bench/from-schema-survey.js`. It installs them in a temporary folder.
import { execFileSync, spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { pathToFileURL } from 'node:url';
import { createRandom } from '@synode/core';
import { fromSchema } from '@synode/core/from-schema';

const SEEDS = Array.from({ length: 200 }, (_, index) => index + 1);
const PACKAGES = [
  'zod@4.6.7',
  '@faker-js/faker@10.6.0',
  'randexp@0.5.3',
  'zocker@3.0.0',
  'zod-schema-faker@2.1.1',
  'json-schema-faker@0.6.4',
  '@anatine/zod-mock@3.14.0',
  'zod-fixture@2.5.2',
];

const fieldsIn = (z) => ({
  count: z.number().int().positive(),
  price: z.number().positive().multipleOf(0.01),
  number: z.number(),
  string: z.string(),
  email: z.email(),
  'short email': z.email().max(20),
  url: z.url(),
  uuid: z.uuid(),
  datetime: z.iso.datetime(),
  date: z.date(),
  regex: z.string().regex(/^[A-Z]{3}-\d{4}$/),
  prefix: z.string().startsWith('/').max(12),
  array: z.array(z.enum(['a', 'b'])).min(1),
  record: z.record(z.string(), z.number()),
  union: z.union([z.object({ kind: z.literal(1) }), z.object({ text: z.string() })]),
  refinement: z.int().refine((n) => n % 2 === 0),
  transform: z.string().transform((text) => text.length),
  pipe: z.string().pipe(z.email()),
  default: z.string().default('x'),
  coerce: z.coerce.number().min(1),
});

async function survey(dir) {
  const flags = ['--ignore-scripts', '--legacy-peer-deps', '--no-audit', '--no-fund'];
  execFileSync('npm', ['install', '--prefix', dir, ...flags, ...PACKAGES]);
  writeFileSync(join(dir, 'load.mjs'), 'export default (name) => import(name);');
  const { default: load } = await import(pathToFileURL(join(dir, 'load.mjs')));

  const { z } = await load('zod');
  const { faker } = await load('@faker-js/faker');
  const libraries = {
    zocker: (it, schema, seed) => it.zocker(schema).setSeed(seed).generate(),
    'zod-schema-faker/v4': (it, schema, seed) => (
      it.setFaker(faker),
      it.seed(seed),
      it.fake(schema)
    ),
    'json-schema-faker': (it, schema, seed) =>
      it.generateSync(z.toJSONSchema(schema, { io: 'input' }), { seed }),
    '@anatine/zod-mock': (it, schema, seed) => it.generateMock(schema, { seed }),
    'zod-fixture': (it, schema, seed) => new it.Fixture({ seed }).fromSchema(schema),
  };

  const rows = {};
  for (const [name, make] of Object.entries(libraries)) {
    // Like Jest, this Node cannot require an ES module.
    const args = ['--no-experimental-require-module', '-e', `require('${name}')`];
    const cjs = spawnSync(process.execPath, args, { cwd: dir }).status === 0;
    rows[name] = { ...(await measure(z, make.bind(null, await load(name)))), cjs };
  }
  rows.fromSchema = await measure(z, (schema, seed) =>
    fromSchema(schema)({ random: createRandom(seed), now: new Date(0) }),
  );
  return rows;
}

async function measure(z, make) {
  const tryToMake = (schema, seed) => {
    try {
      return make(schema, seed);
    } catch {
      return undefined;
    }
  };
  const [invalid, followsClock] = [[], []];
  const fields = Object.entries(fieldsIn(z));
  for (const [name, field] of fields) {
    const schema = z.object({ field });
    if (!SEEDS.every((seed) => schema.safeParse(tryToMake(schema, seed)).success))
      invalid.push(name);
    const before = JSON.stringify(tryToMake(schema, 1));
    await sleep(5);
    if (JSON.stringify(tryToMake(schema, 1)) !== before) followsClock.push(name);
  }
  return {
    valid: `${fields.length - invalid.length} of ${fields.length}`,
    invalid: invalid.length < fields.length ? invalid.join(', ') : 'all',
    followsClock: followsClock.join(', '),
    count: tryToMake(z.object({ count: fields[0][1] }), 1)?.count,
  };
}

const dir = mkdtempSync(join(tmpdir(), 'synode-survey-'));
try {
  console.table(await survey(dir));
} finally {
  rmSync(dir, { recursive: true, force: true });
}
