import { execFile } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { stripVTControlCharacters } from 'node:util';

const cli = createRequire(import.meta.url).resolve('@playwright/test/cli');
const cwd = join(import.meta.dirname, 'projects/capture');

const testsIn = ({ specs = [], suites = [] }) => [
  ...specs.flatMap(({ title, tests }) => tests.map((test) => ({ title, ...test }))),
  ...suites.flatMap(testsIn),
];

const textOf = ({ body, path }) =>
  (path ? readFileSync(path) : Buffer.from(body, 'base64')).toString();

/** Runs the capture project, and gives each test's errors, annotations and attachments as text. */
export async function runPlaywright(args, env = {}) {
  const output = mkdtempSync(join(tmpdir(), 'synode-analytics-'));
  try {
    const stdout = await new Promise((resolve, reject) => {
      execFile(
        process.execPath,
        [cli, 'test', '--reporter=json', `--output=${output}`, ...args],
        { cwd, env: { ...process.env, ...env }, maxBuffer: 2 ** 28 },
        (error, stdout) => (stdout ? resolve(stdout) : reject(error)),
      );
    });
    const report = JSON.parse(stdout);
    if (report.errors.length > 0) throw new Error(report.errors[0].message);
    return testsIn(report).map(({ title, annotations, results: [result] }) => ({
      title,
      status: result.status,
      annotations,
      errors: result.errors.map(({ message }) => stripVTControlCharacters(message)),
      attachments: Object.fromEntries(result.attachments.map((one) => [one.name, textOf(one)])),
    }));
  } finally {
    rmSync(output, { recursive: true, force: true });
  }
}
