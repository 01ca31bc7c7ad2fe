import { describe, expect, test } from 'vitest';
import { brokenLinks } from './broken-links.ts';
import { checkExamples } from './check-examples.ts';
import { parseHoverDocs } from './hover-docs.ts';
import { parsePage } from './page.ts';

const block = (code, info = 'ts') => `\`\`\`${info}\n${code}\n\`\`\`\n`;
const docComment = (example) => `/**\n * @example\n${example.replace(/^(?=.)/gm, ' * ')} */\n`;
const failingTest = (from) =>
  block(`import { test, expect } from '${from}';\ntest('sum', () => expect(1 + 1).toBe(3));`);

describe('the check of the documentation', () => {
  test('blames each faulty example on its own page', async () => {
    const pages = Object.entries({
      valid:
        block('// one.ts\nexport const one = 1;') +
        block("import { one } from './one.ts';\nconsole.log(one);") +
        block("throw new Error('never run');", 'ts compile-only') +
        block("// a.config.ts\nthrow new Error('never run');"),
      types: `# Title\n\n${block("const count: number = 'one';", 'ts compile-only')}`,
      script: block("throw new Error('thrown by a script');"),
      vitest: block("// own.ts\nexport * from 'vitest';") + failingTest('./own.ts'),
      jest: failingTest('@jest/globals'),
      playwright: failingTest('@playwright/test'),
    }).map(([name, text]) => parsePage(name, text));
    pages.push(
      parseHoverDocs('hover-types', docComment(block("const count: number = 'one';"))),
      parseHoverDocs(
        'hover-matcher',
        docComment(block("expect([{ name: 'a' }]).toContainEvent('b');")),
      ),
    );

    expect(Object.fromEntries(await checkExamples(pages))).toEqual({
      valid: [],
      types: [expect.stringContaining('line 4: error TS2322')],
      script: [expect.stringContaining('thrown by a script')],
      vitest: [expect.stringMatching(/at line 5: .*expected 2 to be 3/)],
      jest: [expect.stringContaining('Expected: 3')],
      playwright: [expect.stringContaining('Expected: 3')],
      'hover-types': [expect.stringContaining('line 4: error TS2322')],
      'hover-matcher': [expect.stringContaining('no "b" among 1 event')],
    });
  });

  test('refuses an @example that is not in a block', () => {
    expect(() => parseHoverDocs('a.ts', docComment('wrong();\n'))).toThrow('would not be run');
  });

  test('finds links to missing files and headings', () => {
    const page = parsePage(
      'docs/a.md',
      `# The \`seed\` option

[fine](../LICENSE) [fine](#the-seed-option) [fine](https://example.com/)
[no file](b.md) [no heading](a.md#seeds) ![no image](b.png) <img src="c.png">`,
    );
    expect(brokenLinks(page, [page])).toEqual(['b.md', 'a.md#seeds', 'b.png', 'c.png']);
  });
});
