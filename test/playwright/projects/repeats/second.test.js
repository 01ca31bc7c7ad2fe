import { expect, test } from '@synode/playwright';
import { record } from '../support.cjs';

test('fails on its second repeat', async ({ synode }, { repeatEachIndex }) => {
  await record('repeated', synode);
  expect(repeatEachIndex).toBe(0);
});
