// The seed promise, as hashes. A released hash never changes: if one fails, fix the code.
// This file takes core as an argument, so that it can check any build, on any Node version.
import { createHash } from 'node:crypto';

export const GOLDEN = {
  random: '268660abd69d1d6cfdf6269c2727adf9',
  dataset: '32c1e14b21bd428def2329edc2f8c8d8',
  collect: 'addfa9a9f533ea56370ccd0f3d2ef80d',
  stream: '0cb69b2cb1696f859a056f9de159e501',
  continuous: 'b5d75f54f803b6fed356b005f25e0523',
  faults: '46ab55b809fe4099be61df5c6a88ee7c',
  traffic: '98211960a2d70d7a40c8a125c2cba689',
};

function scenario({ defineDataset, defineJourney, definePersona }) {
  const brands = defineDataset({ id: 'brands', count: 5, row: ({ random }) => random.uuid() });
  const products = defineDataset({
    id: 'products',
    count: 50,
    row: ({ random, index, dataset, now }) => ({
      sku: `sku-${index}`,
      brand: random.pick(dataset(brands)),
      price: random.int(5, 400),
      listed: now,
    }),
  });
  const persona = definePersona({
    id: 'shopper',
    traits: ({ random }) => ({ plan: random.weighted({ free: 8, pro: 2 }) }),
  });
  const span = (distribution) => ({ min: 100, max: 90_000, distribution });
  const buy = defineJourney({
    id: 'buy',
    persona,
    state: ({ random, dataset }) => ({ product: random.pick(dataset(products)) }),
    steps: [
      { event: 'land', payload: { url: 'https://shop.test/é😀' } },
      {
        event: 'view',
        repeat: { min: 1, max: 4 },
        timeSpan: span('lognormal'),
        payload: ({ state }) => state.product,
      },
      {
        event: 'cart',
        dropOff: ({ traits }) => (traits.plan === 'pro' ? 0.1 : 0.4),
        timeSpan: span('normal'),
      },
      { event: 'coupon', chance: ({ random }) => random.next() },
      {
        chance: 0.5,
        repeat: 2,
        timeSpan: span('exponential'),
        steps: [{ event: 'edit' }, { event: 'save', timeSpan: 7 }],
      },
      {
        branch: [
          {
            weight: 9,
            steps: [
              {
                event: 'pay',
                payload: ({ random, now, userIndex }) => ({ ...draws(random), now, userIndex }),
              },
            ],
          },
          { weight: ({ traits }) => (traits.plan === 'pro' ? 0 : 2), steps: [{ event: 'fail' }] },
        ],
      },
    ],
  });
  const comeBack = defineJourney({
    id: 'come-back',
    persona,
    requires: ['buy'],
    chance: 0.7,
    sessions: { min: 1, max: 3 },
    sessionGap: { min: 3_600_000, max: 86_400_000 },
    steps: [
      { event: 'land', payload: ({ traits }) => traits },
      { event: 'track', dropOff: 0.3 },
    ],
  });
  return { products, journeys: [buy, comeBack] };
}

function draws(random) {
  const list = [1, 2, 3, 4, 5, 6];
  return {
    next: random.next(),
    int: random.int(-1e12, 1e12),
    float: random.float(-5, 5),
    chance: random.chance(0.5),
    pick: random.pick(list),
    weighted: random.weighted([
      ['x', 1],
      ['y', 2.5],
    ]),
    shuffle: random.shuffle(list),
    sample: random.sample(list, 3),
    normal: random.normal(10, 3),
    uuid: random.uuid(),
  };
}

async function drain(iterable) {
  const events = [];
  for await (const event of iterable) events.push(event);
  return events;
}

/** What `GOLDEN` must equal, worked out with the given `@synode/core`. */
export async function goldenHashes(core) {
  const { buildDataset, collect, createRandom, stream } = core;
  const { products, journeys } = scenario(core);
  const run = { seed: 'golden', users: 200 };
  const random = createRandom(7);
  const outputs = {
    random: Array.from({ length: 200 }, () => draws(random)),
    dataset: buildDataset(products, { seed: 'golden' }),
    collect: collect(journeys, run),
    stream: await drain(stream(journeys, { ...run, concurrency: 7 })),
    continuous: await drain(
      stream(journeys, {
        ...run,
        users: Infinity,
        concurrency: 500,
        spawnRate: 0.3,
        maxEvents: 2_000,
      }),
    ),
    faults: collect(journeys, {
      ...run,
      faults: {
        drop: 0.1,
        duplicate: 0.1,
        corrupt: 0.2,
        late: { rate: 0.2, by: { min: 1, max: 60_000 } },
      },
    }),
    traffic: collect(journeys, {
      ...run,
      startDate: new Date('2024-03-28T00:00:00Z'),
      endDate: new Date('2024-04-03T00:00:00Z'),
      traffic: {
        hours: Array.from({ length: 24 }, (_, hour) => hour % 7),
        weekdays: [3, 1, 1, 0, 1, 2, 4],
        timeZone: 'Europe/Paris',
      },
    }),
  };
  const hash = (value) =>
    createHash('sha256').update(JSON.stringify(value)).digest('hex').slice(0, 32);
  return Object.fromEntries(Object.entries(outputs).map(([name, value]) => [name, hash(value)]));
}
