import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { root, workspaces } from '../../scripts/workspaces.js';
import {
  createConsumer,
  type Consumer,
  type RunResult,
  type Toolchain,
} from '../support/consumer.ts';
import { ownTypeErrors } from '../support/own-type-errors.ts';
import { PUBLIC_API } from './public-api.ts';

/** These are for their runner to load, which test/runners has it do. */
const NEEDS_A_RUNNER = /^@synode\/(vitest|jest)(\/|$)/;

/** A module that imports every public name, and fails if a value is missing when it runs. */
function importEverything(extension: string): string {
  const entries = Object.entries(PUBLIC_API).filter(
    ([entry]) => extension === 'mts' || !entry.startsWith('@synode/vitest'),
  );
  const lines = entries.flatMap(([entry, { values = [], types = [] }], index) => {
    const runs = !NEEDS_A_RUNNER.test(entry);
    return [
      `export type { ${[...values, ...types].map((name) => `${name} as ${name}${index}`)} } from '${entry}';`,
      ...(runs ? [`import * as entry${index} from '${entry}';`] : []),
      ...(runs ? values.map((name) => `assert.notEqual(entry${index}.${name}, undefined);`) : []),
    ];
  });
  return ["import assert from 'node:assert/strict';", ...lines, "console.log('done');"].join('\n');
}

/** Installs every package into an empty project, and uses them from ESM and CommonJS. */
export function describeInstall(toolchain: Toolchain = {}): void {
  let project: Consumer;
  let compiled: RunResult;

  beforeAll(async () => {
    project = await createConsumer({
      ...toolchain,
      from: join(import.meta.dirname, 'projects/app'),
      dependencies: ['typescript', '@types/node', '@faker-js/faker', '@jest/globals'],
    });
    const golden = readFileSync(join(root, 'packages/core/test/support/golden.js'), 'utf8');
    project.write({ 'golden.mjs': golden });
    const { stdout: learned } = await project.succeed('node', ['print-learned.mjs']);
    for (const extension of ['mts', 'cts']) {
      project.write({
        [`learned.${extension}`]: `${learned}console.log('done');`,
        [`everything.${extension}`]: importEverything(extension),
        [`usage.${extension}`]: project.read('usage.ts'),
        [`peers.${extension}`]: project.read('peers.ts'),
      });
    }
    compiled = await project.run('tsc', ['--pretty', 'false']);
  });
  afterAll(() => project?.remove());

  test('every public name has types, in ESM and CommonJS', () => {
    expect(ownTypeErrors(compiled.output)).toEqual([]);
  });

  test.each([
    ...['everything', 'usage', 'peers', 'learned'].flatMap((name) => [
      `${name}.mjs`,
      `${name}.cjs`,
    ]),
    'both-builds.mjs',
    'same-bytes.mjs',
  ])('%s runs', async (file) => {
    expect(await project.run('node', [file])).toMatchObject({ output: 'done\n', code: 0 });
  });

  test('every package finds the same core', async () => {
    const names = workspaces.map(({ manifest }) => manifest.name);
    const { stdout } = await project.succeed('node', ['find-cores.cjs', ...names]);
    expect(stdout.trim().split('\n')).toEqual([expect.stringContaining(project.dir)]);
  });
}
