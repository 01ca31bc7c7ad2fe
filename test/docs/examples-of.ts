import { dirname, join } from 'node:path';
import type { Page } from './page.ts';

export type Runner = 'vitest' | 'jest' | 'playwright' | 'node';

export interface Example {
  page: string;
  line: number;
  /** Where it is written, in its page's folder. */
  file: string;
  /** Padded, so that its line numbers are those of the page. */
  code: string;
  /** Absent when it is only type-checked, or when it runs by being imported. */
  runner?: Runner;
}

const FILE_NAME = /^\/\/ ([\w./-]+\.ts)(?=\n)/;
const IMPORT = /\b(?:from|import) '([^']+)'/g;
const RUNNERS: [Runner, RegExp][] = [
  ['playwright', /^(@synode\/playwright|@playwright\/test)$/],
  ['jest', /^(@synode\/jest|@jest\/globals)(\/|$)/],
  ['vitest', /^(@synode\/)?vitest(\/|$)/],
];

/**
 * Each `ts` block of a page, and how it runs. A first line `// name.ts` names its file, for later
 * blocks to import. Its imports, and theirs, choose the runner; with none it is a script.
 * A `*.config.ts` file, or a block marked `ts compile-only`, is only type-checked.
 */
export function examplesOf({ path, fences }: Page, folder: string): Example[] {
  const blocks = fences
    .filter(({ info }) => info[0] === 'ts' || info[0] === 'typescript')
    .map(({ info, line, code }) => {
      const file = join(folder, FILE_NAME.exec(code)?.[1] ?? `line-${line}.ts`);
      return {
        line,
        file,
        code: '\n'.repeat(line) + code.replace(FILE_NAME, ''),
        runs: !info.includes('compile-only') && !file.endsWith('.config.ts'),
        imports: [...code.matchAll(IMPORT)].map(([, name]) =>
          name!.startsWith('.') ? join(dirname(file), name!) : name!,
        ),
      };
    });

  const duplicate = blocks.find(
    (block) => blocks.find(({ file }) => file === block.file) !== block,
  );
  if (duplicate)
    throw new Error(`${path}:${duplicate.line} has the file name of an earlier block.`);

  const importsOf = (block: (typeof blocks)[number]): string[] => [
    ...block.imports,
    ...blocks
      .filter(({ file, line }) => line < block.line && block.imports.includes(file))
      .flatMap(importsOf),
  ];

  return blocks.map((block) => {
    const { line, file, code } = block;
    const imports = importsOf(block);
    const [runner] = RUNNERS.find(([, name]) => imports.some((it) => name.test(it))) ?? [];
    const isTestHelper = runner && blocks.some((it) => it.runs && it.imports.includes(file));
    const runs = block.runs && !isTestHelper;
    return { page: path, line, file, code, runner: runs ? (runner ?? 'node') : undefined };
  });
}
