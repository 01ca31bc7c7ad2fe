// Both builds keep the seed promise, on whichever Node runs this.
import assert from 'node:assert/strict';
import { createRequire } from 'node:module';
import * as core from '@synode/core';
import { GOLDEN, goldenHashes } from './golden.mjs';

assert.deepEqual(await goldenHashes(core), GOLDEN);
assert.deepEqual(await goldenHashes(createRequire(import.meta.url)('@synode/core')), GOLDEN);
console.log('done');
