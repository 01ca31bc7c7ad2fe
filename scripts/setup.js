// Installs and builds whatever is missing or stale. Each argument is one more folder to install in,
// or `--no-build`.
import { execSync } from 'node:child_process';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { whenChanged } from './when-changed.js';
import { root } from './workspaces.js';

const CONTENTS = {
  '.': 'the build tools, Vitest, Playwright and msw',
  test: 'Jest, jsdom, the analytics SDKs and other tools of the integration tests',
  bench: 'the libraries that the benchmark compares with',
};

const { values, positionals } = parseArgs({
  options: { 'no-build': { type: 'boolean' } },
  allowPositionals: true,
});

for (const folder of ['.', ...positionals]) {
  const cwd = join(root, folder);
  const inputs = [join(cwd, 'package-lock.json')];
  await whenChanged({ inputs, stamp: join(cwd, 'node_modules', '.installed') }, () => {
    console.error(`Installing ${CONTENTS[folder]} into ${join(folder, 'node_modules')}`);
    execSync('npm ci --include=dev --ignore-scripts --no-audit --no-fund', {
      cwd,
      stdio: 'inherit',
    });
  });
}
if (!values['no-build']) execSync('node scripts/build.js', { cwd: root, stdio: 'inherit' });
