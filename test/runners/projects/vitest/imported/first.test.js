import { expect, test } from 'vitest';
import { record } from '../support.cjs';

test('fails after it has used the helper', async ({ synode }) => {
  await record('first', synode);
  expect.unreachable();
});
