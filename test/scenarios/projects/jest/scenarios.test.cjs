const { expect, test } = require('@jest/globals');
const { collect } = require('@synode/core');
const fixtures = require('@synode/fixtures');

test.each(['shop', 'saas', 'media'])('%s runs and passes its schemas', (name) => {
  const { journeys, schemas } = fixtures[name];
  const eventSchema = { schema: schemas, unknownEvents: 'fail' };

  expect(collect(journeys, { users: 50, seed: 1, eventSchema }).length).toBeGreaterThan(50);
});
