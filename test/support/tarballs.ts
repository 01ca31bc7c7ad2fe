import { createHash } from 'node:crypto';
import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
} from 'node:fs';
import { join } from 'node:path';
import { root, workspaces } from '../../scripts/workspaces.js';
import { succeed } from './run.ts';

const cache = join(root, 'node_modules', '.cache', 'synode-tarballs');

function digestOfBuilds(): string {
  const hash = createHash('sha256');
  for (const { folder, manifest } of workspaces) {
    const dist = join(folder, 'dist');
    if (!existsSync(dist)) throw new Error(`${manifest.name} is not built. Run npm run build.`);
    const files = [folder, dist].flatMap((parent) =>
      readdirSync(parent, { withFileTypes: true })
        .filter((entry) => entry.isFile())
        .map((entry) => join(parent, entry.name)),
    );
    for (const file of files.sort()) hash.update(file).update(readFileSync(file));
  }
  return hash.digest('hex').slice(0, 16);
}

async function pack(): Promise<Record<string, string>> {
  const folder = join(cache, digestOfBuilds());
  if (!existsSync(folder)) {
    // Workers may pack at the same time, so the folder appears whole, by the first one's rename.
    mkdirSync(cache, { recursive: true });
    const draft = mkdtempSync(`${folder}-`);
    try {
      await succeed('node', ['scripts/pack.js', draft], { cwd: root });
      renameSync(draft, folder);
    } catch (error) {
      if (!existsSync(folder)) throw error;
    } finally {
      rmSync(draft, { recursive: true, force: true });
    }
  }
  return Object.fromEntries(
    workspaces.map(({ manifest: { name, version } }) => [
      name,
      join(folder, `${name.replace('@synode/', 'synode-')}-${version}.tgz`),
    ]),
  );
}

let packed: Promise<Record<string, string>> | undefined;

/** The path of each package's tarball, by package name. Packs only when a build has changed. */
export function tarballs(): Promise<Record<string, string>> {
  return (packed ??= pack());
}
