import { expect, test } from 'vitest';
import { builtExports } from './built-exports.ts';
import { PUBLIC_API } from './public-api.ts';

const built = Object.entries(builtExports());

test('the public entries are the pinned ones', () => {
  expect(built.map(([entry]) => entry).sort()).toEqual(Object.keys(PUBLIC_API).sort());
});

test.each(built)('%s exports the pinned names and no others', (entry, exports) => {
  const names = (isValue) => exports.filter((it) => it.isValue === isValue).map((it) => it.name);
  expect({ values: names(true).sort(), types: names(false).sort() }).toEqual({
    values: [],
    types: [],
    ...PUBLIC_API[entry],
  });
});

test('every public export has a doc comment', () => {
  const bare = built.flatMap(([entry, exports]) =>
    exports.filter(({ documented }) => !documented).map(({ name }) => `${name} in ${entry}`),
  );
  expect(bare).toEqual([]);
});

test('every public function, class and constant has an @example', () => {
  const bare = built.flatMap(([entry, exports]) =>
    exports.filter((it) => it.isValue && !it.hasExample).map(({ name }) => `${name} in ${entry}`),
  );
  expect(bare).toEqual([]);
});

test('every matcher has an @example', () => {
  const exports = Object.fromEntries(built)['@synode/testing'];
  expect(exports.find(({ name }) => name === 'SynodeMatchers').methodsWithoutExample).toEqual([]);
});
