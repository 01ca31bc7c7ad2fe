import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

export const root = join(import.meta.dirname, '..');

/** Every package of the monorepo: its folder, and its parsed `package.json`. */
export const workspaces = [
  ...readdirSync(join(root, 'packages')).map((name) => join(root, 'packages', name)),
  join(root, 'fixtures'),
].map((folder) => ({
  folder,
  manifest: JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8')),
}));

/** The source file behind each entry point that a package builds, by import specifier. */
export function entryPoints({ folder, manifest }) {
  return Object.fromEntries(
    Object.entries(manifest.exports)
      .filter(([, target]) => typeof target !== 'string')
      .map(([subpath]) => [
        manifest.name + subpath.slice(1),
        join(folder, 'src', `${subpath === '.' ? 'index' : subpath.slice(2)}.ts`),
      ]),
  );
}
