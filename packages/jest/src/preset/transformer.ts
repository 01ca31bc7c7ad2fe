import { pathToFileURL } from 'node:url';
import { transform } from 'sucrase';

/** Rewrites an ES module as CommonJS, line for line, whatever the project's Babel config says. */
export const transformer = {
  process(source: string, file: string, jest: { supportsStaticESM?: boolean }): { code: string } {
    if (jest.supportsStaticESM) return { code: source };
    // msw 3 finds its HTTP parser by `import.meta.url`, which Sucrase leaves alone.
    const located = source.replaceAll('import.meta.url', () => JSON.stringify(pathToFileURL(file)));
    const options = { filePath: file, disableESTransforms: true };
    return { code: transform(located, { ...options, transforms: ['imports'] }).code };
  },
};

export default transformer;
