const { createHash } = require('node:crypto');
const { appendFileSync } = require('node:fs');
const { defineDataset, defineJourney } = require('@synode/core');
const { z } = require('zod');

const products = defineDataset({
  id: 'products',
  count: 20,
  row: ({ random, index }) => ({ id: `sku-${index}`, price: random.int(5, 400) }),
});

const checkout = defineJourney({
  id: 'checkout',
  state: ({ random, dataset }) => ({ product: random.pick(dataset(products)) }),
  steps: [
    { event: 'view', payload: ({ state }) => ({ sku: state.product.id }) },
    { event: 'purchase', dropOff: 0.5, payload: ({ state }) => ({ total: state.product.price }) },
  ],
});

const schemas = { view: z.object({ sku: z.string() }), purchase: z.object({ total: z.number() }) };

/** Tells the harness what data a test got. It pauses midway, so that concurrent tests overlap. */
async function record(title, synode) {
  const data = [synode.random.next(), synode.dataset(products)];
  await new Promise((resolve) => setTimeout(resolve, 10));
  data.push(synode.random.next(), await synode.generate(checkout, { users: 5 }));
  const hash = createHash('sha256').update(JSON.stringify(data)).digest('hex');
  appendFileSync(process.env.RECORDS, `${JSON.stringify({ title, seed: synode.seed, hash })}\n`);
}

const awkwardTitle = `it's "$HOME" [a-z] (1+1) {2} \`id\` \\ ! * | 🛒`;

module.exports = { products, checkout, schemas, record, awkwardTitle };
