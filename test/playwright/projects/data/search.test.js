import { test } from '@synode/playwright';
import { record } from '../support.cjs';

test.describe('cart', () => {
  test('adds an item', ({ synode }) => record('adds, in another file', synode));
});

for (const word of ['mug', 'lamp', 'tent']) {
  test(`finds a ${word}`, ({ synode }) => record(word, synode));
}
