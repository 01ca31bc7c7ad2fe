// Installs and builds whatever is missing or stale. Each argument is one more folder to install in.
import { execSync } from 'node:child_process';
import { join } from 'node:path';
import { whenChanged } from './when-changed.js';
import { root } from './workspaces.js';

for (const name of ['.', ...process.argv.slice(2)]) {
  const cwd = join(root, name);
  await whenChanged([join(cwd, 'package-lock.json')], join(cwd, 'node_modules', '.installed'), () =>
    execSync('npm ci --include=dev --ignore-scripts --no-audit --no-fund', {
      cwd,
      stdio: 'inherit',
    }),
  );
}
execSync('node scripts/build.js', { cwd: root, stdio: 'inherit' });
