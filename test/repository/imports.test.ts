import { readFileSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { ESLint } from 'eslint';
import tseslint from 'typescript-eslint';
import { describe, expect, test } from 'vitest';
import { root, sourceFiles } from '../../scripts/workspaces.js';

describe('the linter', () => {
  // The rules for imports need no types, which are slow to load.
  const eslint = new ESLint({
    cwd: root,
    overrideConfig: tseslint.configs.disableTypeChecked,
    ruleFilter: ({ ruleId }) => ruleId.includes('no-restricted-'),
  });

  async function errorsOf(file, line) {
    const [{ messages }] = await eslint.lintText(line, { filePath: join(root, 'packages', file) });
    return messages.map(({ message }) => message).join('\n');
  }

  test.each([
    ['core/src/utils/time.ts', "import { rules } from '../diagnostics/rules.ts';", 'LAYERS'],
    ['core/src/delivery/pacer.ts', "import type { Plan } from '../runs/plan.ts';", 'LAYERS'],
    ['core/src/simulation/timeline.ts', "import { collect } from '../index.ts';", 'LAYERS'],
    ['testing/src/check/check.ts', "import { result } from '../matchers/result.ts';", 'LAYERS'],
    [
      'testing/src/report/pack-events.ts',
      "import { holds } from '../matchers/result.ts';",
      'LAYERS',
    ],
    ['trackers/src/wire/fields.ts', "import { ga4 } from '../vendors/ga4.ts';", 'LAYERS'],
    ['trackers/src/index.ts', "import { eventsFrom } from '@synode/testing';", 'one way'],
    [
      'msw/src/url.ts',
      "import { SchemaChecker } from '@synode/core/internal/validation';",
      'validated in',
    ],
    ['jest/src/setup.ts', "import { createRandom } from '@synode/core';", 'Seeds are derived'],
  ])('refuses, in %s: %s', async (file, line, message) => {
    expect(await errorsOf(file, line)).toContain(message);
  });

  test('allows an import from a lower layer', async () => {
    const line = "import { DAY } from '../utils/time.ts';";
    expect(await errorsOf('core/src/runs/plan.ts', line)).toBe('');
  });
});

// The linter's `no-cycle` skips type imports.
test('no source file imports itself through others, also for types', () => {
  const importsOf = (file) =>
    [...readFileSync(file, 'utf8').matchAll(/^(?:import|export|\}) .*'(\..*\.ts)';$/gm)].map(
      ([, path]) => join(dirname(file), path),
    );
  const visited = new Set();
  const cycles = [];
  function visit(file, above) {
    if (above.includes(file)) cycles.push([...above, file].map((it) => relative(root, it)));
    if (visited.has(file)) return;
    visited.add(file);
    for (const next of importsOf(file)) visit(next, [...above, file]);
  }

  for (const file of sourceFiles()) visit(file, []);
  expect(visited.size).toBeGreaterThan(100);
  expect(cycles).toEqual([]);
});
