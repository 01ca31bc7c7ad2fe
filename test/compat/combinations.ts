/** Exact versions to install together. What a combination leaves out comes from our lockfiles. */
export interface Combination {
  node: string;
  /** Absent: the npm that started the run. */
  pnpm?: string;
  /** Install the repository from a git URL, in place of each package's tarball. */
  git?: true;
  versions: Record<string, string>;
}

const jest = (version: string) => ({
  jest: version,
  '@jest/globals': version,
  'jest-environment-jsdom': version,
});

/** `npm test` runs the locked versions. A peer range starts at the oldest run of each major. */
export const COMBINATIONS: Record<string, Combination> = {
  oldest: {
    node: '20.19.0',
    versions: {
      vitest: '3.2.0',
      ...jest('29.7.0'),
      '@types/jest': '29.5.14',
      '@playwright/test': '1.50.1',
      msw: '2.11.0',
      zod: '3.25.1',
      '@faker-js/faker': '9.0.0',
      typescript: '5.9.3',
    },
  },
  pnpm: {
    node: '20.20.2',
    pnpm: '10.34.10',
    versions: {
      vitest: '4.0.18',
      ...jest('30.0.0'),
      'ts-jest': '29.4.15',
      '@playwright/test': '1.58.2',
      msw: '2.15.0',
      zod: '4.0.0',
      '@faker-js/faker': '10.0.0',
      typescript: '6.0.3',
    },
  },
  'newest-majors': {
    node: '24.24.0',
    pnpm: '11.29.1',
    versions: {
      vitest: '5.0.0',
      ...jest('30.5.2'),
      '@playwright/test': '1.66.1',
      msw: '3.0.0',
      zod: '4.6.7',
      '@faker-js/faker': '9.9.0',
      typescript: '7.0.2',
      '@types/node': '24.19.5',
    },
  },
  newest: {
    node: '24.24.0',
    git: true,
    versions: {
      vitest: '5.1.2',
      ...jest('30.5.2'),
      '@playwright/test': '1.66.1',
      msw: '3.0.11',
      zod: '4.6.7',
      '@faker-js/faker': '10.6.0',
      typescript: '7.1.2',
      '@types/node': '24.19.5',
    },
  },
};
