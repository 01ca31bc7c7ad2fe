import { test } from '@synode/vitest';
import { beforeEach } from 'vitest';
import { checkout, record } from '../support.cjs';

beforeEach(({ synode }) => record('timed out', synode));

test('never\nends', { timeout: 50 }, async ({ synode }) => {
  for await (const event of synode.stream(checkout, { users: Infinity })) void event;
});
