import { expect, test } from 'vitest';
import { record } from '../support.cjs';

test('fails after it has used the helper', ({ synode }) => {
  record('first', synode);
  expect.unreachable();
});
