import { expect, test } from 'vitest';
import { matchers } from '../src/internal.ts';

test('an objectContaining whose keys cannot be read is an error, and not a pass under .not', () => {
  const events = [{ name: 'view', payload: {}, context: { plan: 'pro' } }];
  const check = (pattern) => () =>
    matchers.toContainEvent.call({ isNot: true }, events, 'view', pattern);

  const pattern = expect.objectContaining({ plan: 'pro' });
  expect(check(pattern)).toThrow('"plan" is not in the payload');
  delete pattern.sample;
  expect(check(pattern)).toThrow("A private part of the test runner, an asymmetric matcher's");
});
