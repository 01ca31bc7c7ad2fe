import { cpSync, existsSync, mkdirSync, readdirSync, rmSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { root } from '../../scripts/workspaces.js';
import { emptyProject } from '../support/consumer.ts';

// The real build scripts, in a copy of the repository that has one small package.
const project = emptyProject();
const cwd = project.dir;
const built = join(cwd, 'fixtures/dist/index.js');
const SOURCE = 'export const answer: number = 42;\n';

async function build() {
  const { code, stderr } = await project.run('node', ['scripts/build.js']);
  return { code, didBuild: stderr.includes('Building'), hasOutput: existsSync(built) };
}

beforeAll(async () => {
  for (const name of [
    'scripts',
    'package.json',
    'package-lock.json',
    'LICENSE',
    'tsconfig.json',
    'tsconfig.base.json',
  ]) {
    cpSync(join(root, name), join(cwd, name), { recursive: true });
  }
  for (const folder of ['packages', 'node_modules']) mkdirSync(join(cwd, folder));
  // Without .cache, which holds the stamps.
  for (const name of readdirSync(join(root, 'node_modules')).filter((it) => it[0] !== '.')) {
    symlinkSync(join(root, 'node_modules', name), join(cwd, 'node_modules', name));
  }
  const exports = { '.': { types: './dist/index.d.ts', default: './dist/index.js' } };
  project.write({
    'fixtures/package.json': JSON.stringify({ name: 'small', type: 'module', exports }),
  });
  project.write({ 'fixtures/src/index.ts': SOURCE });
  expect(await build()).toEqual({ code: 0, didBuild: true, hasOutput: true });
});

afterAll(() => project.remove());

test('a package that has not changed is not built again', async () => {
  expect(await build()).toEqual({ code: 0, didBuild: false, hasOutput: true });
});

test('a failed build fails again, and undoing its edit builds again', async () => {
  project.write({ 'fixtures/src/index.ts': `${SOURCE}import './missing.ts';` });
  expect(await build()).toMatchObject({ code: 1, hasOutput: false });
  expect(await build()).toMatchObject({ code: 1 });

  // As if the build had been killed while it wrote its files.
  project.write({ 'fixtures/dist/index.js': '', 'fixtures/dist/index.d.ts': '' });
  project.write({ 'fixtures/src/index.ts': SOURCE });
  expect(await build()).toEqual({ code: 0, didBuild: true, hasOutput: true });
});

test('an output that was deleted is built again', async () => {
  rmSync(built);
  expect(await build()).toEqual({ code: 0, didBuild: true, hasOutput: true });
});
