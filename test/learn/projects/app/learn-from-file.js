import { writeFileSync } from 'node:fs';
import { FileAdapter } from '@synode/adapter-file';
import { collect, generate } from '@synode/core';
import { readEvents } from '@synode/files';
import { shop } from '@synode/fixtures';
import { learn } from '@synode/learn';

const adapter = new FileAdapter({ path: 'march.csv', format: 'csv' });
await generate(shop.journeys, { users: 2000, seed: 1, adapter });

const { journey, traffic, source } = learn(await readEvents('march.csv'));
writeFileSync('shop.ts', source);
writeFileSync('expected.json', JSON.stringify(collect(journey, { users: 100, seed: 2, traffic })));
