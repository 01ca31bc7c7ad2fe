import { relative } from 'node:path';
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
  jest: ['core', 'testing'],
  vitest: ['core', 'testing'],
  msw: ['core', 'adapter-http', 'trackers'],
  playwright: ['core', 'testing', 'trackers'],
};

const RUNNER_BINDINGS = ['jest', 'playwright', 'vitest'];

const NO_LOGIC = {
  name: '@synode/core/internal',
  importNames: ['createRandom', 'SchemaChecker'],
  message: 'Seeds and the judging of events are written once, in @synode/testing.',
};

function importRules({ folder, manifest }) {
  const name = manifest.name.replace('@synode/', '');
  const allowed = MAY_IMPORT[name];
  const paths = RUNNER_BINDINGS.includes(name) ? [NO_LOGIC] : [];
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
