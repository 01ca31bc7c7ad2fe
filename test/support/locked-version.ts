import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { root } from '../../scripts/workspaces.js';

const lockfiles = ['.', 'test'].map((folder) =>
  JSON.parse(readFileSync(join(root, folder, 'package-lock.json'), 'utf8')),
);

/** The version of a third-party package that this checkout is locked to. */
export function lockedVersion(name: string): string {
  for (const { packages } of lockfiles) {
    const version = packages[`node_modules/${name}`]?.version;
    if (version) return version;
  }
  throw new Error(`No lockfile has ${name}. Give its exact version: ${name}@1.2.3.`);
}
