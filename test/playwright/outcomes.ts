import { readFileSync } from 'node:fs';
import { stripVTControlCharacters } from 'node:util';
import type { JSONReport, JSONReportSuite } from '@playwright/test/reporter';
import type { RunResult } from '../support/run.ts';

/** How one test went. */
export interface Outcome {
  /** With its groups, as in `cart > adds an item`. */
  title: string;
  passed: boolean;
  /** The messages of all its errors. */
  errors: string;
  steps: string[];
  /** Each one's text, by its name. */
  attachments: Record<string, string>;
}

/** Reads what a run with `--reporter=json` printed. */
export function outcomesOf({ stdout, output }: RunResult): Outcome[] {
  const report: JSONReport | undefined = stdout.startsWith('{') ? JSON.parse(stdout) : undefined;
  if (!report || report.errors.length > 0) throw new Error(`Playwright did not run:\n${output}`);
  return report.suites.flatMap((file) => outcomesIn(file, []));
}

function outcomesIn({ specs, suites = [] }: JSONReportSuite, groups: string[]): Outcome[] {
  const own = specs.flatMap(({ title, tests }) =>
    tests
      .flatMap(({ results }) => results)
      .map(({ status, errors, steps = [], attachments }) => ({
        title: [...groups, title].join(' > '),
        passed: status === 'passed',
        errors: stripVTControlCharacters(errors.map(({ message }) => message).join('\n')),
        steps: steps.map((step) => step.title),
        attachments: Object.fromEntries(
          attachments.map(({ name, path, body = '' }) => [
            name,
            String(path ? readFileSync(path) : Buffer.from(body, 'base64')),
          ]),
        ),
      })),
  );
  return [...own, ...suites.flatMap((suite) => outcomesIn(suite, [...groups, suite.title]))];
}
