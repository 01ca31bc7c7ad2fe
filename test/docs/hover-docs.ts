import { readFileSync } from 'node:fs';
import { relative } from 'node:path';
import { root, sourceFiles } from '../../scripts/workspaces.js';
import { type Page, parsePage } from './page.ts';

/** A matcher's example suits every runner, so it uses the global `expect`. Jest runs those. */
const AS_JEST_TEST = "import { test } from '@jest/globals';\ntest('the example runs', () => {});\n";

/** The doc comments of a source file as a page, with the file's line numbers. */
export function parseHoverDocs(path: string, source: string): Page {
  const lines = source.split('\n').map((line) => /^ *\*(?!\/) ?(.*)/.exec(line)?.[1] ?? '');
  const page = parsePage(path, lines.join('\n'));
  if (source.split(/\s@example\b/).length !== source.split(/@example\n *\* ```ts\n/).length) {
    throw new Error(
      `${path} has an @example that is not a \`\`\`ts block, so it would not be run.`,
    );
  }
  const usesGlobalExpect = (code: string) => /^expect\(/m.test(code);
  const fences = page.fences.map((fence) =>
    usesGlobalExpect(fence.code) ? { ...fence, code: fence.code + AS_JEST_TEST } : fence,
  );
  return { ...page, fences };
}

/** Each source file that has an `@example`. */
export function readHoverDocs(): Page[] {
  return sourceFiles()
    .map((file) => parseHoverDocs(relative(root, file), readFileSync(file, 'utf8')))
    .filter(({ fences }) => fences.length > 0);
}
