// One page: npx vitest run --project integration test/docs -t docs/journeys.md
import { describe, expect, test } from 'vitest';
import { brokenLinks } from './broken-links.ts';
import { checkExamples } from './check-examples.ts';
import { readHoverDocs } from './hover-docs.ts';
import { readPages } from './page.ts';

const pages = readPages();
const withExamples = [...pages, ...readHoverDocs()];

describe('the examples compile and run', () => {
  let failures: ReturnType<typeof checkExamples> | undefined;

  for (const { path } of withExamples) {
    test(path, async ({ task }) => {
      // The first test checks every page that the filter left in, since each tool is slow to start.
      const chosen = task.suite!.tasks.filter(({ mode }) => mode === 'run').map(({ name }) => name);
      failures ??= checkExamples(withExamples.filter((page) => chosen.includes(page.path)));
      const own = (await failures).get(path)!;
      if (own.length > 0) expect.fail(own.join('\n\n'));
    });
  }
});

describe('the relative links resolve', () => {
  for (const page of pages) {
    test(page.path, () => expect(brokenLinks(page, pages)).toEqual([]));
  }
});
