// `import { script, style } from './main.ts?bundle'` gives browser code as minified text. So the
// report's page is ordinary source, typed and linted, and still ships inside one HTML string.
import { dirname, resolve } from 'node:path';

const SUFFIX = /\?bundle$/;

async function bundle(id) {
  const { build } = await import('esbuild');
  const { outputFiles } = await build({
    entryPoints: [id.replace(SUFFIX, '')],
    bundle: true,
    minify: true,
    target: 'es2022',
    outdir: 'out',
    write: false,
  });
  const text = (extension) =>
    JSON.stringify(outputFiles.find(({ path }) => path.endsWith(extension)).text.trim());
  return `export const script = ${text('.js')};\nexport const style = ${text('.css')};`;
}

/** For tsup. */
export const inlineBundleForEsbuild = {
  name: 'inline-bundle',
  setup(build) {
    build.onResolve({ filter: SUFFIX }, ({ path, importer }) => ({
      path,
      namespace: 'inline',
      pluginData: resolve(dirname(importer), path),
    }));
    build.onLoad({ filter: SUFFIX, namespace: 'inline' }, async ({ pluginData }) => ({
      contents: await bundle(pluginData),
    }));
  },
};

/** For Vitest, which runs a package's tests against its source. */
export const inlineBundleForVite = {
  name: 'inline-bundle',
  load: (id) => (SUFFIX.test(id) ? bundle(id) : undefined),
};
