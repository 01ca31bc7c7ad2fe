import { existsSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { stripVTControlCharacters } from 'node:util';
import { root } from '../../scripts/workspaces.js';
import { startShop } from '../shop/start-shop.js';
import { run, type RunResult } from '../support/run.ts';
import type { Runner } from './examples-of.ts';

/** What went wrong, and in which example. With no file, it concerns every example of the call. */
export interface Failure {
  file?: string;
  message: string;
}

type Check = (files: string[], cwd: string) => Promise<Failure[]>;

function start(command: string, args: string[], cwd: string, env = {}): Promise<RunResult> {
  const guard = join(import.meta.dirname, 'loopback-only.cjs');
  return run(command, args, {
    cwd,
    path: [root, join(root, 'test')].map((folder) => join(folder, 'node_modules', '.bin')),
    env: { NODE_OPTIONS: `--require ${JSON.stringify(guard)}`, ...env },
  });
}

/** A command may fail with no example to blame, as when a rejection goes unhandled. */
function orOutput(failures: Failure[], { code, output }: RunResult): Failure[] {
  return failures.length > 0 || code === 0 ? failures : [{ message: output }];
}

function readReport(file: string, { output }: RunResult) {
  if (!existsSync(file)) throw new Error(`The runner wrote no report:\n${output}`);
  return JSON.parse(readFileSync(file, 'utf8'), (_, value) =>
    typeof value === 'string' ? stripVTControlCharacters(value) : value,
  );
}

/** Type-checks every example in one program, which also leaves the JavaScript that scripts run. */
export async function compile(cwd: string): Promise<Failure[]> {
  const result = await start('tsc', ['--pretty', 'false'], cwd);
  const errors = result.output.matchAll(/^(\S+\.ts)\((\d+),\d+\): (.*(?:\n .*)*)/gm);
  const failures = [...errors].map(([, file, line, message]) => ({
    file: resolve(cwd, file!),
    message: `line ${line}: ${message}`,
  }));
  return orOutput(failures, result);
}

/** One process for each page's scripts, in the page's order. It has to exit by itself. */
export async function runScripts(files: string[], cwd: string): Promise<Failure[]> {
  const program = files
    .map((file) => pathToFileURL(file.replace(/\.ts$/, '.js')))
    .map((url) => `await import(${JSON.stringify(url)});`)
    .join('\n');
  const { code, stderr } = await start(
    'node',
    ['--enable-source-maps', '--input-type=module', '--eval', program],
    cwd,
  );
  return code === 0 ? [] : [{ message: stderr }];
}

/** Vitest writes the JSON report that Jest does. */
function jestLike(command: string, args: string[]): Check {
  return async (files, cwd) => {
    const report = join(cwd, `${command}.json`);
    const result = await start(command, [`--outputFile=${report}`, ...args, ...files], cwd);
    const { testResults } = readReport(report, result);
    const failures = files.flatMap((file) => {
      const outcome = testResults.find(({ name }) => name === file);
      if (!outcome) return { file, message: `${command} did not run it.` };
      if (outcome.status !== 'failed') return [];
      const messages = outcome.assertionResults.flatMap(({ failureMessages }) => failureMessages);
      return { file, message: messages.join('\n') || outcome.message };
    });
    return orOutput(failures, result);
  };
}

const playwright: Check = async (files, cwd) => {
  const report = join(cwd, 'playwright.json');
  const args = ['test', '--reporter=json', '--pass-with-no-tests', ...files];
  const shop = await startShop();
  const env = { PLAYWRIGHT_JSON_OUTPUT_NAME: report, SHOP_URL: shop.url };
  const result = await start('playwright', args, cwd, env).finally(shop.close);
  const { suites, errors } = readReport(report, result);
  const specsOf = ({ specs, suites = [] }) => [...specs, ...suites.flatMap(specsOf)];
  const failures = suites.flatMap((suite) =>
    specsOf(suite)
      .filter(({ ok }) => !ok)
      .flatMap(({ tests }) => tests.flatMap(({ results }) => results))
      .flatMap((attempt) => attempt.errors)
      .map(({ message }) => ({ file: resolve(cwd, suite.file), message })),
  );
  return orOutput([...failures, ...errors.map(({ message }) => ({ message }))], result);
};

/** Each runs the examples of all pages in one go. */
export const testRunners: Record<Exclude<Runner, 'node'>, Check> = {
  vitest: jestLike('vitest', ['run', '--reporter=json', '--reporter=dot']),
  jest: jestLike('jest', ['--json', '--runInBand', '--runTestsByPath']),
  playwright,
};
