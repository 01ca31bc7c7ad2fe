import { readdirSync } from 'node:fs';
import { join, relative } from 'node:path';
import js from '@eslint/js';
import { createNodeResolver, importX } from 'eslint-plugin-import-x';
import { defineConfig, globalIgnores } from 'eslint/config';
import globals from 'globals';
import tseslint from 'typescript-eslint';
import { root, workspaces } from './scripts/workspaces.js';

/** Which of our packages each one may import. No arrow points back, so there is no cycle. */
const MAY_IMPORT = {
  core: [],
  'adapter-composite': ['core'],
  'adapter-file': ['core'],
  'adapter-http': ['core'],
  'adapter-stream': ['core'],
  fixtures: ['core'],
  testing: ['core'],
  trackers: ['core'],
  files: ['core', 'trackers'],
  learn: ['core'],
  jest: ['core', 'testing', 'trackers', 'files'],
  vitest: ['core', 'testing', 'trackers', 'files'],
  msw: ['core', 'adapter-http', 'trackers'],
  playwright: ['core', 'testing', 'trackers', 'files'],
};

/** The parts of a package's `src`, lowest first. Each may import only those before it. */
const LAYERS = {
  core: [
    ...['synode-error.ts', 'private-hooks.ts', 'utils', 'diagnostics', 'random', 'events'],
    ...['personal-data', 'definitions', 'simulation', 'validation', 'delivery', 'output'],
    ...['runs', 'from-schema', 'internal'],
  ],
  testing: [
    'private-hooks.ts',
    'events',
    'messages',
    'seeds',
    'check',
    'report',
    'coverage',
    'helper',
    'matchers',
  ],
  files: [
    ...['problem.ts', 'limits.ts', 'reporter.ts', 'bytes', 'text', 'rows', 'values'],
    ...['shapes', 'events', 'schema', 'plans'],
  ],
  learn: ['stats', 'log', 'code', 'privacy', 'paths', 'payloads', 'write', 'compare'],
  trackers: [
    ...['private-hooks.ts', 'wire', 'events', 'tracker', 'page', 'vendors', 'capture'],
    ...['analytics', 'realm'],
  ],
};

const BINDINGS = ['jest', 'msw', 'playwright', 'vitest'];

/** What a binding would need in order to repeat logic that belongs below it. */
const NOT_IN_BINDINGS = [
  ...['@synode/core', '@synode/core/internal/runs'].map((name) => ({
    name,
    importNames: ['createRandom'],
    message: 'Seeds are derived in @synode/testing.',
  })),
  {
    name: '@synode/core/internal/validation',
    message: 'Events are validated in @synode/testing and @synode/trackers.',
  },
];

/** Also covers type imports, which `no-cycle` skips. */
function layerZones(src, layers) {
  const unlisted = readdirSync(src).find((name) => !name.includes('.') && !layers.includes(name));
  if (unlisted)
    throw new Error(`Add ${relative(root, join(src, unlisted))} to LAYERS in eslint.config.js.`);
  return layers.map((layer, index) => ({
    target: join(src, layer),
    from: src,
    except: layers.slice(0, index + 1),
    message: `${layer} may import only what comes before it in LAYERS, in eslint.config.js.`,
  }));
}

function importRules({ folder, manifest }) {
  const name = manifest.name.replace('@synode/', '');
  const allowed = MAY_IMPORT[name];
  const paths = BINDINGS.includes(name) ? NOT_IN_BINDINGS : [];
  const patterns = [
    {
      regex: `^@synode/(?!(${allowed.join('|')})(/|$))`,
      message: 'Imports run one way: bindings → testing, trackers, adapters → core.',
    },
    { regex: '^\\.\\./.*/src/', message: 'Import another package by its name.' },
  ];
  return {
    files: [`${relative(root, folder)}/src/**`],
    rules: {
      'no-restricted-imports': ['error', { paths, patterns }],
      ...(name in LAYERS && {
        'import-x/no-restricted-paths': [
          'error',
          { zones: layerZones(join(folder, 'src'), LAYERS[name]) },
        ],
      }),
      'import-x/no-extraneous-dependencies': [
        'error',
        { devDependencies: false, whitelist: Object.keys(manifest.devDependencies ?? {}) },
      ],
    },
  };
}

export default defineConfig(
  globalIgnores(['**/dist', '**/out', '**/test-results', '**/playwright-report']),
  js.configs.recommended,
  tseslint.configs.recommended,
  { languageOptions: { globals: { ...globals.node, ...globals.browser } } },
  {
    files: ['**/*.cjs'],
    rules: { '@typescript-eslint/no-require-imports': 'off' },
  },
  {
    files: ['packages/*/src/**/*.ts', 'fixtures/src/**/*.ts'],
    extends: [tseslint.configs.strictTypeChecked],
    plugins: { 'import-x': importX },
    languageOptions: { parserOptions: { project: 'tsconfig.json', tsconfigRootDir: root } },
    settings: {
      'import-x/extensions': ['.ts'],
      'import-x/resolver-next': [createNodeResolver()],
    },
    rules: {
      '@typescript-eslint/explicit-module-boundary-types': 'error',
      '@typescript-eslint/restrict-template-expressions': ['error', { allowNumber: true }],
      'import-x/no-cycle': ['error', { ignoreExternal: true }],
      'no-restricted-properties': [
        'error',
        { object: 'process', property: 'exit', message: 'Library code never exits the process.' },
      ],
      'no-eval': 'error',
      'no-new-func': 'error',
    },
  },
  workspaces.map(importRules),
);
