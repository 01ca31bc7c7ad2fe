import {
  buildDataset,
  collect,
  defineDataset,
  generate,
  InMemoryAdapter,
  stream,
} from '@synode/core';
import { expect, test, vi } from 'vitest';
import { drain, journeyOf, threeSteps, thrownBy } from './support/helpers.ts';

const row = ({ random, index }) => ({ index, tags: [random.uuid()] });
const products = defineDataset({ id: 'products', count: 3, row });
const reading = (wanted) =>
  journeyOf([{ event: 'a', payload: ({ dataset }) => ({ rows: dataset(wanted) }) }]);
const seen = (wanted, options) => collect(reading(wanted), { seed: 1, ...options })[0].payload.rows;

test('buildDataset gives what a run with that seed sees, whatever its dates', () => {
  const dated = defineDataset({
    id: 'dated',
    count: 2,
    row: (context) => ({ ...row(context), now: context.now }),
  });
  expect(buildDataset(dated, { seed: 1 })).toEqual({
    id: 'dated',
    rows: seen(dated, { startDate: new Date(0) }),
  });
  expect(buildDataset(dated, { seed: 2 }).rows).not.toEqual(seen(dated));
});

test('a higher count only adds rows', () => {
  expect(seen({ ...products, count: 9 }).slice(0, 3)).toEqual(seen(products));
});

test('a dataset is built once a run: up front if listed, else on first use', async () => {
  const counted = defineDataset({ id: 'counted', count: 1, row: vi.fn(row) });
  collect(threeSteps, { users: 5 });
  expect(counted.row).toHaveBeenCalledTimes(0);
  collect(reading(counted), { users: 5 });
  expect(counted.row).toHaveBeenCalledTimes(1);
  await generate(threeSteps, { datasets: [counted], adapter: new InMemoryAdapter() });
  await drain(stream(reading(counted), { users: 5, datasets: [counted] }));
  expect(counted.row).toHaveBeenCalledTimes(3);
});

test('building on first use does not disturb the payload that asked', () => {
  const payload = ({ random, dataset }) => ({
    before: random.next(),
    picked: random.pick(dataset(products)),
  });
  const journey = journeyOf([{ event: 'a', payload }]);
  expect(collect(journey, { seed: 1 })).toEqual(
    collect(journey, { seed: 1, datasets: [products] }),
  );
});

test('a row may read other datasets, in any order of listing', () => {
  const offers = defineDataset({
    id: 'offers',
    count: 3,
    row: ({ dataset, index }) => dataset('products')[index],
  });
  expect(seen('offers', { datasets: [offers, products] })).toEqual(seen(products));
});

test('a preloaded dataset replaces the definition with its id, and is left as it was', () => {
  const preloaded = { id: 'products', rows: [{ real: true }] };
  expect(seen(products, { datasets: [products], preloadedDatasets: [preloaded] })).toEqual(
    preloaded.rows,
  );
  expect(seen('products', { preloadedDatasets: [preloaded] })).toEqual(preloaded.rows);
  expect(Object.isFrozen(preloaded.rows[0])).toBe(false);
});

test("rows are read-only at every depth, but an event's copy is not", () => {
  const edit = ({ dataset }) => ({ length: dataset(products)[0].tags.push('x') });
  expect(() => collect(journeyOf([{ event: 'a', payload: edit }]))).toThrow(/not extensible/);
  expect(seen(products)[0].tags.push('x')).toBe(2);
});

test('an unknown id says how to supply it', () => {
  expect(() => seen('product', { datasets: [products] })).toThrow(
    /No dataset has the id "product"; the run was given \["products"\]\. Add it to datasets/,
  );
});

test('two datasets with one id are refused', () => {
  const copy = { ...products };
  expect(() => collect(threeSteps, { datasets: [products, copy] })).toThrow(
    /Two of datasets have the id/,
  );
  expect(() => collect([reading(products), { ...reading(copy), id: 'other' }])).toThrow(
    /Two datasets have/,
  );
});

test('datasets that read each other are refused', () => {
  const link = (id, next) => defineDataset({ id, count: 1, row: ({ dataset }) => dataset(next) });
  expect(() => collect(threeSteps, { datasets: [link('a', 'b'), link('b', 'a')] })).toThrow(
    'a → b → a',
  );
});

test('an error in a row names the row, the dataset and the seed', () => {
  const cause = new Error('boom');
  const fail = ({ index }) => {
    if (index === 2) throw cause;
    return {};
  };
  const error = thrownBy(() => buildDataset({ id: 'bad', count: 5, row: fail }, { seed: 9 }));
  expect(error.message).toBe('Row 2 of dataset "bad" failed (seed 9): boom');
  expect(error.cause).toBe(cause);
});
