// msw and faker, and those of their dependencies that ship only ES modules.
const ESM_ONLY = [
  'msw',
  '@msw',
  '@mswjs',
  '@open-draft',
  'cookie',
  'rettime',
  'until-async',
  '@faker-js',
].join('|');

interface Preset {
  setupFiles: string[];
  setupFilesAfterEnv: string[];
  resolver: string;
  transform: Record<string, string>;
  transformIgnorePatterns: string[];
}

/**
 * For `preset: '@synode/jest'`: the setup file, and all that msw and faker need to load in Jest.
 *
 * @example
 * ```ts
 * // jest.config.ts
 * export default { preset: '@synode/jest', testEnvironment: 'jsdom' };
 * ```
 */
export const preset: Preset = {
  setupFiles: ['@synode/jest/preset/web-globals'],
  setupFilesAfterEnv: ['@synode/jest/setup'],
  resolver: '@synode/jest/preset/resolver',
  transform: {
    [`/node_modules/(${ESM_ONLY})/.+\\.m?js$`]: '@synode/jest/preset/transformer',
    // Jest's default, which any `transform` would otherwise turn off.
    '\\.[jt]sx?$': 'babel-jest',
  },
  // The optional group finds a package that is nested in another, or in pnpm's store.
  transformIgnorePatterns: [
    `/node_modules/(?!(.+/node_modules/)?(${ESM_ONLY})/)`,
    '\\.pnp\\.[^/]+$',
  ],
};

export default preset;
