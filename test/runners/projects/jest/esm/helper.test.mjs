import { expect, test } from '@jest/globals';
import { synode } from '@synode/jest';
import features from '../features.cjs';

test('matchers', () => features.useMatchers(synode, expect));
