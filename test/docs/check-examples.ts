import { cpSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { examplesOf, type Example } from './examples-of.ts';
import type { Page } from './page.ts';
import { compile, runScripts, testRunners, type Failure } from './runners.ts';

const projects = join(import.meta.dirname, 'projects');

/** Type-checks and runs the pages' examples against the builds. Gives each page's failures. */
export async function checkExamples(pages: readonly Page[]): Promise<Map<string, string[]>> {
  const failures = new Map(pages.map(({ path }) => [path, [] as string[]]));

  async function check(examples: Example[], work: (files: string[]) => Promise<Failure[]>) {
    if (examples.length === 0) return;
    for (const { file, message } of await work(examples.map((example) => example.file))) {
      const blamed = examples.find((example) => example.file === file);
      const where = blamed ? `In the block at line ${blamed.line}` : (file ?? 'In some block');
      for (const page of new Set((blamed ? [blamed] : examples).map((example) => example.page))) {
        failures.get(page)!.push(`${where}: ${message}`);
      }
    }
  }

  // Inside the checkout, so that examples can import whatever the root and test/ have installed.
  mkdirSync(join(projects, 'out'), { recursive: true });
  const cwd = mkdtempSync(join(projects, 'out', 'run-'));
  const folderOf = ({ path }: Page) =>
    join(cwd, path.replace(/\.(md|ts)$/, '').replaceAll('/', '-'));
  try {
    cpSync(join(projects, 'examples'), cwd, { recursive: true });
    const examples = pages.flatMap((page) => examplesOf(page, folderOf(page)));
    for (const { file, code } of examples) {
      mkdirSync(dirname(file), { recursive: true });
      writeFileSync(file, code);
    }

    await check(examples, () => compile(cwd));
    for (const page of pages) {
      const scripts = examples.filter((it) => it.page === page.path && it.runner === 'node');
      await check(scripts, (files) => runScripts(files, folderOf(page)));
    }
    for (const [name, runner] of Object.entries(testRunners)) {
      const tests = examples.filter((example) => example.runner === name);
      await check(tests, (files) => runner(files, cwd));
    }
    return failures;
  } finally {
    rmSync(cwd, { recursive: true, force: true });
  }
}
