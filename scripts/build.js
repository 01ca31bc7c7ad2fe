// Builds the packages whose source changed. Folder names as arguments narrow the build.
import { execFileSync } from 'node:child_process';
import { copyFileSync, mkdirSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { availableParallelism } from 'node:os';
import { basename, join, relative } from 'node:path';
import { inlineBundleForEsbuild } from './inline-bundle.js';
import { whenChanged } from './when-changed.js';
import { entryPoints, root, workspaces } from './workspaces.js';

const declarations = join(root, 'dist', 'declarations');
let declared = false;

/** One compiler run for all packages. Left to itself, tsup would start one for each entry. */
function declarationOf(file) {
  if (!declared) {
    rmSync(declarations, { recursive: true, force: true });
    const tsc = createRequire(import.meta.url).resolve('typescript/bin/tsc');
    const flags = '--noEmit false --noCheck --declaration --emitDeclarationOnly --rootDir .';
    execFileSync(process.execPath, [tsc, ...flags.split(' '), '--outDir', declarations], {
      cwd: root,
      stdio: 'inherit',
    });
    declared = true;
  }
  return join(declarations, relative(root, file)).replace(/\.ts$/, '.d.ts');
}

/** Files in the form of tsup's `entry`, which names each output after its key. */
function byName(files, pathOf = (file) => file) {
  return Object.fromEntries(files.map((file) => [basename(file, '.ts'), pathOf(file)]));
}

function loadInJest(options, { format }) {
  options.inject = [join(root, 'scripts', 'bundled-globals.js')];
  // Jest runs no `import()` in CommonJS.
  if (format === 'cjs') options.supported = { 'dynamic-import': false };
}

async function build(workspace) {
  const { folder, manifest } = workspace;
  const entries = entryPoints(workspace);
  const tsup = await import('tsup');
  console.error(`Building ${manifest.name}`);
  copyFileSync(join(root, 'LICENSE'), join(folder, 'LICENSE'));
  await tsup.build({
    config: false,
    silent: true,
    clean: true,
    entry: byName(entries.map(({ bundle }) => bundle)),
    outDir: join(folder, 'dist'),
    format: 'require' in manifest.exports['.'] ? ['esm', 'cjs'] : ['esm'],
    // Each chunk adds a millisecond or two to every test file's setup. This package has no state to share.
    ...(manifest.name === '@synode/testing' && { splitting: false }),
    ...(manifest.name === '@synode/files' && { esbuildOptions: loadInJest }),
    target: 'es2022',
    removeNodeProtocol: false,
    esbuildPlugins: [inlineBundleForEsbuild],
    tsconfig: join(root, 'tsconfig.json'),
    external: Object.keys({ ...manifest.dependencies, ...manifest.peerDependencies }),
    // tsup 8 sets `baseUrl`, which TypeScript 6 deprecates.
    dts: {
      entry: byName(
        entries.map(({ source }) => source),
        declarationOf,
      ),
      compilerOptions: { ignoreDeprecations: '6.0' },
    },
  });
  // A package's dev dependencies are bundled into it, so their licences ship with it.
  for (const name of Object.keys(manifest.devDependencies ?? {})) {
    const licence = join(root, 'node_modules', name, 'LICENSE');
    copyFileSync(licence, join(folder, 'dist', `${basename(name)}.LICENSE`));
  }
}

function buildIfStale(workspace) {
  const { folder } = workspace;
  const inputs = [
    ...['src', 'package.json'].map((name) => join(folder, name)),
    ...['package-lock.json', 'tsconfig.base.json', 'LICENSE'].map((name) => join(root, name)),
    ...['build.js', 'bundled-globals.js', 'inline-bundle.js', 'workspaces.js'].map((name) =>
      join(root, 'scripts', name),
    ),
  ];
  const outputs = entryPoints(workspace).flatMap(({ outputs }) => outputs);
  return whenChanged({ inputs, outputs, stamp: join(stamps, basename(folder)) }, () =>
    build(workspace),
  );
}

const stamps = join(root, 'node_modules', '.cache', 'synode-build');
mkdirSync(stamps, { recursive: true });

const names = process.argv.slice(2);
const queue = workspaces.filter(({ folder }) => !names.length || names.includes(basename(folder)));
await Promise.all(
  Array.from({ length: Math.min(availableParallelism(), 4) }, async () => {
    while (queue.length > 0) await buildIfStale(queue.shift());
  }),
);
