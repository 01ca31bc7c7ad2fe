import { cpSync, existsSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { root } from '../../scripts/workspaces.js';
import { succeed } from '../support/run.ts';

/** Commits a copy of the checkout in `folder`, so that uncommitted changes are tested too. */
export async function gitUrl(folder: string): Promise<string> {
  const listing = ['ls-files', '-z', '--cached', '--others', '--exclude-standard'];
  const { stdout } = await succeed('git', listing, { cwd: root });
  for (const file of stdout.split('\0').filter((it) => it && existsSync(join(root, it)))) {
    cpSync(join(root, file), join(folder, file));
  }
  const author = ['-c', 'user.name=test', '-c', 'user.email=test@localhost'];
  const commit = [...author, 'commit', '--no-gpg-sign', '--message=Copy'];
  for (const args of [['init'], ['add', '--all'], commit]) {
    await succeed('git', args, { cwd: folder });
  }
  return `git+${pathToFileURL(folder)}`;
}

/** What npm unpacks at the end of a git install, without the minute that it takes to build. */
export async function rootTarball(folder: string): Promise<string> {
  const args = ['pack', '--json', '--ignore-scripts', '--pack-destination', folder];
  const [{ filename }] = JSON.parse((await succeed('npm', args, { cwd: root })).stdout);
  return `file:${join(folder, filename)}`;
}
