import * as vitest from 'vitest';

export const runner = {
  ...vitest,
  name: process.env.CELL,
  clock: vitest.vi,
  environment: process.env.ENVIRONMENT,
  fake: Boolean(process.env.FAKE_TIMERS),
  test: (title, body) => vitest.test(title, ({ synode }) => body(synode)),
};
