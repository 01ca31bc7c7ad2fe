const { synode } = require('@synode/jest');
const { record } = require('../support.cjs');

describe('cart', () => {
  test('adds an item', () => record('adds, in another file', synode));
});
