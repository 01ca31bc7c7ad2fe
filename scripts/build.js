// Builds the packages whose source changed. Folder names as arguments narrow the build.
import { copyFileSync, existsSync, mkdirSync, rmSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { basename, join } from 'node:path';
import { inlineBundleForEsbuild } from './inline-bundle.js';
import { whenChanged } from './when-changed.js';
import { entryPoints, root, workspaces } from './workspaces.js';

async function build(workspace) {
  const { folder, manifest } = workspace;
  const tsup = await import('tsup');
  console.error(`Building ${manifest.name}`);
  copyFileSync(join(root, 'LICENSE'), join(folder, 'LICENSE'));
  await tsup.build({
    config: false,
    silent: true,
    clean: true,
    entry: Object.fromEntries(
      Object.values(entryPoints(workspace)).map((file) => [basename(file, '.ts'), file]),
    ),
    outDir: join(folder, 'dist'),
    format: 'require' in manifest.exports['.'] ? ['esm', 'cjs'] : ['esm'],
    target: 'es2022',
    removeNodeProtocol: false,
    esbuildPlugins: [inlineBundleForEsbuild],
    tsconfig: join(root, 'tsconfig.json'),
    external: Object.keys({ ...manifest.dependencies, ...manifest.peerDependencies }),
    // tsup 8 sets `baseUrl`, which TypeScript 6 deprecates.
    dts: { compilerOptions: { ignoreDeprecations: '6.0' } },
  });
}

async function buildIfStale(workspace) {
  const { folder } = workspace;
  const stamp = join(stamps, basename(folder));
  if (!existsSync(join(folder, 'dist'))) rmSync(stamp, { force: true });
  const inputs = [
    join(folder, 'src'),
    join(folder, 'package.json'),
    join(root, 'tsconfig.base.json'),
    import.meta.filename,
  ];
  await whenChanged(inputs, stamp, () => build(workspace));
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
