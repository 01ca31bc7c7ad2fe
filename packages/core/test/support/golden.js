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
  states: '94e1b9df49a78fe093ff55d46e52132c',
  computed: 'defa8384ffd82be78784edfba4bde0a4',
  quantiles: 'e86d1f3283db0766eb370b3ba23d96f5',
  userState: 'ea035d66601e720c66c80ceb151e2cea',
  traits: 'f934050568a99117c5431b5bc0488336',
  groups: 'df102b2a77a7a278daefb9704b7a5983',
  anonymous: '364ff26917fc456a1c23979fba9538f2',
  until: 'b6f95e5ef0d03081454418e7d8a48be9',
  sessionSlots: '33ebee71b0ab41991284a736e878d5e3',
  laterDuplicates: 'adc21ab033c8fd96a9dcbc79021220d0',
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

/** Journeys for one feature each, so that a hash that fails names its feature. */
function features({ defineGroup, defineJourney, definePersona }) {
  const journey = (steps, more) => defineJourney({ id: 'feature', steps, ...more });
  const drawn = ({ random }) => ({ drawn: random.int(0, 1e9) });
  const states = {
    trial: { steps: [{ event: 'try' }], next: [{ to: 'active', weight: 3, newSession: true }, {}] },
    active: {
      steps: [{ event: 'pay', payload: ({ state }) => state }],
      next: [
        { to: 'active', weight: 4, timeSpan: { min: 1, max: 1e9 }, newSession: true },
        { to: 'trial', weight: ({ random }) => random.next() },
        { to: 'gone', timeSpan: 5 },
      ],
    },
    gone: { steps: [{ event: 'cancel' }] },
  };
  const count = ({ random }) => ({ min: 1, max: random.int(1, 4) });
  const span = ({ random }) => ({ min: random.int(0, 100), max: 1e6 });
  const group = (size) =>
    defineGroup({
      id: 'team',
      size,
      traits: (context) => ({ ...drawn(context), now: context.now }),
    });
  return {
    states: journey([{ start: 'trial', states }], {
      state: drawn,
      sessionGap: { min: 1, max: 1e7 },
    }),
    computed: journey([{ event: 'a', repeat: count, chance: ({ random }) => random.chance(0.8) }], {
      ...{ timeSpan: span, sessions: count, sessionGap: span },
    }),
    quantiles: journey([{ event: 'a', repeat: 5, timeSpan: { quantiles: [0, 7, 7, 900, 1e7] } }]),
    userState: journey([{ event: 'a', payload: ({ userState }) => ({ n: userState.drawn++ }) }], {
      persona: definePersona({ id: 'counter', state: drawn }),
      sessions: 3,
    }),
    inGroups: journey([{ event: 'a', payload: ({ group }) => group }]),
    groups: [group({ min: 1, max: 6 }), group(count)],
    anonymous: journey([{ event: 'a' }, { event: 'b', chance: 0.5, identify: true }], {
      anonymous: true,
      sessions: 2,
    }),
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
  const feature = features(core);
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
    states: collect(feature.states, run),
    computed: collect(feature.computed, run),
    quantiles: collect(feature.quantiles, run),
    userState: collect(feature.userState, run),
    traits: collect(journeys, { ...run, traits: { plan: 'pro' } }),
    groups: feature.groups.flatMap((groups) => [
      collect(feature.inGroups, { ...run, groups }),
      collect(feature.inGroups, { ...run, groups, users: 2 ** 40, only: [2 ** 39 + 7] }),
    ]),
    anonymous: collect(feature.anonymous, run),
    until: collect(feature.states, { ...run, until: new Date('2026-01-09T00:00:00Z') }),
    sessionSlots: await drain(stream(journeys, { ...run, concurrency: 2, slots: 'sessions' })),
    laterDuplicates: collect(journeys, {
      ...run,
      faults: {
        duplicate: { rate: 0.3, after: { min: 1, max: 600_000 } },
        events: ['view', 'pay'],
      },
    }),
  };
  const hash = (value) =>
    createHash('sha256').update(JSON.stringify(value)).digest('hex').slice(0, 32);
  return Object.fromEntries(Object.entries(outputs).map(([name, value]) => [name, hash(value)]));
}
