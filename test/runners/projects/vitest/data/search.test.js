import { test } from '@synode/vitest';
import { describe } from 'vitest';
import { record } from '../support.cjs';

describe('cart', () => {
  test('adds an item', ({ synode }) => record('adds, in another file', synode));
});

test('finds', { repeats: 2 }, ({ synode }) => record('repeated', synode));
