import { afterAll, beforeAll, expect } from '@jest/globals';
import { matchers } from '@synode/testing/internal';
import { trackTests } from './circus.ts';
import { CURRENT, link } from './link.ts';
import './matcher-types.ts';
import { addReplayNotes, currentSynode } from './test-scopes.ts';

expect.extend(matchers);
link[CURRENT] = currentSynode;

beforeAll(() => {
  trackTests();
});
// By now each test has all its errors, those from `expect.assertions` and its hooks too.
afterAll(addReplayNotes);
