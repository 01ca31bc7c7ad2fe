import { expect, test } from 'vitest';
import { record } from '../support.cjs';

test('fails after it has used the helper', async ({ synode }) => {
  await record('second', synode);
  expect.unreachable();
});
