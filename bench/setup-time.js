// Times a setup file inside the real runners, between one setup file that starts a clock and one that stops it.
import { execFileSync } from 'node:child_process';
import { cpSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { root, workspaces } from '../scripts/workspaces.js';
import { median } from './measure.js';

const FILES = 15;
const START = 'globalThis.started = performance.now();';
const STOP = "appendFileSync('times.txt', `${performance.now() - globalThis.started}\\n`);";

const RUNNERS = {
  vitest: {
    command: [join(root, 'node_modules/vitest/vitest.mjs'), 'run', '--maxWorkers=1'],
    files: {
      'start.mjs': `import 'vitest'; ${START}`,
      'stop.mjs': `import { appendFileSync } from 'node:fs'; ${STOP}`,
      'vitest.config.mjs': `export default { test: { globals: true, sequence: { setupFiles: 'list' },
        setupFiles: ['./start.mjs', ...JSON.parse(process.env.SETUP), './stop.mjs'] } };`,
    },
  },
  jest: {
    command: [join(root, 'test/node_modules/jest/bin/jest.js'), '--runInBand'],
    files: {
      'start.js': START,
      'stop.js': `const { appendFileSync } = require('node:fs'); ${STOP}`,
      'jest.config.js': `module.exports = { setupFilesAfterEnv: ['./start.js', ...JSON.parse(process.env.SETUP), './stop.js'] };`,
    },
  },
};

/** The median milliseconds that the setup file of `'vitest'` or `'jest'` takes in a test file. */
export function setupTime(runner, folder) {
  const cwd = join(folder, runner);
  mkdirSync(join(cwd, 'node_modules'), { recursive: true });
  // Copies, as installed packages are: both runners would transform linked ones.
  for (const { folder: from, manifest } of workspaces) {
    for (const part of ['package.json', 'dist']) {
      cpSync(join(from, part), join(cwd, 'node_modules', manifest.name, part), { recursive: true });
    }
  }
  symlinkSync(join(root, 'node_modules/vitest'), join(cwd, 'node_modules/vitest'));

  const { command, files } = RUNNERS[runner];
  for (const [name, text] of Object.entries({ ...files, 'package.json': '{}' })) {
    writeFileSync(join(cwd, name), text);
  }
  for (let index = 0; index < FILES; index++) {
    const test =
      "test('loaded', () => expect('toPassSchema' in expect([])).toBe(process.env.SETUP !== '[]'));";
    writeFileSync(join(cwd, `${index}.test.js`), test);
  }

  function timeWith(...setup) {
    writeFileSync(join(cwd, 'times.txt'), '');
    const env = { ...process.env, SETUP: JSON.stringify(setup) };
    execFileSync(process.execPath, command, { cwd, env, stdio: 'pipe' });
    return median(readFileSync(join(cwd, 'times.txt'), 'utf8').trim().split('\n').map(Number));
  }
  // Loading the file that stops the clock takes time too.
  return timeWith(`@synode/${runner}/setup`) - timeWith();
}
