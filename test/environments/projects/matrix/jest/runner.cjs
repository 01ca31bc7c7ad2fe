/* global CELL */
const globals = require('@jest/globals');
const { synode } = require('@synode/jest');

module.exports = {
  ...globals,
  ...CELL,
  clock: globals.jest,
  test: (title, body) => globals.test(title, () => body(synode)),
};
