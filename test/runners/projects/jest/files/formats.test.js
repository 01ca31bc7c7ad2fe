// Each format loads a library of its own, with no preset and no transform.
const { writeFileSync } = require('node:fs');
const { join } = require('node:path');
const { readEvents, readPlan } = require('@synode/files');

test.each(['exceljs.xlsx', 'zstd.parquet', 'version-1/events.csv'])('%s', async (name) => {
  const path = join(__dirname, 'plan.yaml');
  writeFileSync(path, 'view: { required: [sku] }', 'utf16le');
  const [events, plan] = [await readEvents(join(process.env.FIXTURES, name)), await readPlan(path)];
  expect(() => expect(events).toPassSchema(plan)).toThrow('payload.sku');
});
