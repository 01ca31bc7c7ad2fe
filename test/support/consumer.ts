import { cpSync, mkdirSync, mkdtempSync, readFileSync, realpathSync, writeFileSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { workspaces } from '../../scripts/workspaces.js';
import { lockedVersion } from './locked-version.ts';
import { run, succeed, type RunOptions, type RunResult } from './run.ts';
import { tarballs } from './tarballs.ts';

export type { RunResult };

/** What a project is installed and run with. The compatibility run varies it; the default is ours. */
export interface Toolchain {
  /** Exact versions, by package name, in place of the locked ones. */
  versions?: Record<string, string>;
  packageManager?: 'npm' | 'pnpm';
  /** Folders to search for commands first, such as one with another `node`. */
  path?: readonly string[];
  /** A git URL or tarball of the whole repository, to install in place of each package's tarball. */
  repository?: string;
}

export interface ConsumerOptions extends Toolchain {
  /** Our packages, such as `'@synode/jest'`; their required peers come along. Default: all. */
  packages?: readonly string[];
  /** Third-party packages: `'jest@29.7.0'`, or `'jest'` for the version in our lockfiles. */
  dependencies?: readonly string[];
  /** A folder whose files the project starts with. Its `package.json`, if any, is kept and added to. */
  from?: string;
  /** More files, by relative path. */
  files?: Record<string, string>;
}

type CommandOptions = Partial<Omit<RunOptions, 'path'>>;

/** A user's project, outside the checkout, so that nothing resolves from our `node_modules`. */
export interface Consumer {
  dir: string;
  write(files: Record<string, string>): void;
  read(file: string): string;
  /** Runs `node`, `npx` or an installed tool such as `vitest`, and resolves whatever the exit code. */
  run(command: string, args?: readonly string[], options?: CommandOptions): Promise<RunResult>;
  /** Like `run`, but rejects with the output unless the exit code is 0. */
  succeed(command: string, args?: readonly string[], options?: CommandOptions): Promise<RunResult>;
  /** Runs a line as if it were pasted into a shell. */
  shell(line: string, options?: CommandOptions): Promise<RunResult>;
  remove(): Promise<void>;
}

/** A project with only a `package.json`, and nothing installed. */
export function emptyProject({ path = [] }: Pick<Toolchain, 'path'> = {}): Consumer {
  const dir = realpathSync(mkdtempSync(join(tmpdir(), 'synode-consumer-')));
  const inside = (options?: CommandOptions): RunOptions => ({
    ...options,
    cwd: join(dir, options?.cwd ?? '.'),
    path: [...path, join(dir, 'node_modules', '.bin')],
  });
  const project: Consumer = {
    dir,
    write(files) {
      for (const [file, text] of Object.entries(files)) {
        mkdirSync(dirname(join(dir, file)), { recursive: true });
        writeFileSync(join(dir, file), text);
      }
    },
    read: (file) => readFileSync(join(dir, file), 'utf8'),
    run: (command, args = [], options) => run(command, args, inside(options)),
    succeed: (command, args = [], options) => succeed(command, args, inside(options)),
    shell: (line, options) => run('sh', ['-c', line], inside(options)),
    remove: () => rm(dir, { recursive: true, force: true }),
  };
  project.write({ 'package.json': '{ "name": "consumer", "private": true }' });
  return project;
}

function withRequiredPeers(name: string): string[] {
  const manifest = workspaces.find((workspace) => workspace.manifest.name === name)?.manifest;
  const peers = Object.keys(manifest?.peerDependencies ?? {}).filter(
    (peer) => !manifest.peerDependenciesMeta?.[peer]?.optional,
  );
  return [name, ...peers.flatMap(withRequiredPeers)];
}

async function dependenciesOf(options: ConsumerOptions): Promise<Record<string, string>> {
  const ours = await tarballs();
  const { packages = Object.keys(ours), dependencies = [], versions = {}, repository } = options;
  const specs = [...packages.flatMap(withRequiredPeers), ...dependencies];
  return Object.fromEntries(
    specs.map((spec) => {
      const [name = spec, version] = spec.split(/(?<=.)@/);
      if (name in ours) return repository ? ['synode', repository] : [name, `file:${ours[name]}`];
      return [name, versions[name] ?? version ?? lockedVersion(name)];
    }),
  );
}

function installArguments({ packageManager, repository }: Toolchain): string[] {
  return [
    'install',
    '--prefer-offline',
    // A git install builds in a script.
    ...(repository?.startsWith('git+') ? [] : ['--ignore-scripts']),
    ...(packageManager === 'pnpm' ? [] : ['--no-audit', '--no-fund']),
  ];
}

/** Makes a project and installs the packed builds into it. Call `remove` when done. */
export async function createConsumer(options: ConsumerOptions = {}): Promise<Consumer> {
  const { from, files = {}, packageManager = 'npm' } = options;
  const devDependencies = await dependenciesOf(options);
  const project = emptyProject(options);
  try {
    if (from) cpSync(from, project.dir, { recursive: true });
    project.write(files);
    const manifest = { ...JSON.parse(project.read('package.json')), devDependencies };
    project.write({ 'package.json': JSON.stringify(manifest, null, 2) });
    await project.succeed(packageManager, installArguments(options), { timeout: 900_000 });
    return project;
  } catch (error) {
    await project.remove();
    throw error;
  }
}
