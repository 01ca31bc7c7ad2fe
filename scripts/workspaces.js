import { readdirSync, readFileSync } from 'node:fs';
import { basename, join, parse } from 'node:path';

export const root = join(import.meta.dirname, '..');

/** Every package of the monorepo: its folder, and its parsed `package.json`. */
export const workspaces = [
  ...readdirSync(join(root, 'packages')).map((name) => join(root, 'packages', name)),
  join(root, 'fixtures'),
].map((folder) => ({
  folder,
  manifest: JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8')),
}));

/** Every package's TypeScript source files. */
export function sourceFiles() {
  return workspaces
    .map(({ folder }) => join(folder, 'src'))
    .flatMap((src) => readdirSync(src, { recursive: true }).map((name) => join(src, name)))
    .filter((file) => file.endsWith('.ts'));
}

const filesOf = (target) =>
  typeof target === 'string' ? [target] : Object.values(target).flatMap(filesOf);

/**
 * The entry points that a package builds. Each has its import specifier, the `source` of its types,
 * the source of its JavaScript `bundle`, which several may share, and its built files.
 */
export function entryPoints({ folder, manifest }) {
  const sourceOf = (name) => join(folder, 'src', `${name}.ts`);
  return Object.entries(manifest.exports)
    .filter(([, target]) => typeof target !== 'string')
    .map(([subpath, target]) => {
      const name = subpath === '.' ? 'index' : subpath.slice(2);
      const built = parse((target.import ?? target).default).name;
      return {
        specifier: manifest.name + subpath.slice(1),
        source: sourceOf(name),
        bundle: sourceOf(built === basename(name) ? name : built),
        outputs: filesOf(target).map((file) => join(folder, file)),
      };
    });
}
