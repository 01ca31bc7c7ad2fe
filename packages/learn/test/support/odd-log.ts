import { logOf, times } from './logs.ts';

export const ODD_TEXTS = [
  ...[
    "it's",
    'say "hi"',
    'two\nlines',
    'back\\slash',
    '`${process.exit(1)}`',
    '*/ oops /*',
    '\u2028\u202e',
  ],
  ...['__proto__', 'constructor', 'start', 'other', '0', '注文', '🛒', '\ud800', ' ', '</script>'],
];

/** It has awkward names, keys and values, every type, and a use for every helper of a module. */
export const oddLog = () =>
  logOf(400, (random) => {
    const plan = random.pick(ODD_TEXTS);
    return times(random.int(9, 12), (index) => ({
      name: random.pick(ODD_TEXTS),
      session: index >> 2,
      wait: random.weighted([
        [0, 4],
        [86_400_000, 3],
        [172_800_000, 2],
        [864_000_000, 1],
      ]),
      payload: {
        "the user's plan": plan,
        part: index >> 2,
        [random.pick(ODD_TEXTS)]: random.pick(ODD_TEXTS),
        mixed: random.pick([null, 'text', -1.5, true, [], { deep: [[1]] }]),
        at: new Date(1_780_000_000_000 + random.int(0, 1e9)),
        day: `2026-03-${random.int(10, 28)}`,
        big: BigInt(random.int(1, 900)),
        ms: 1_780_000_000_000 + random.int(0, 1e9),
        unix: 1_780_000_000 + random.int(0, 1e6),
        amount: random.float(1, 99).toFixed(2),
        lat: '51.50',
        shop_id: random.pick([4821, 7719]),
        orderId: random.uuid(),
        price: random.int(1, 9999) / 100,
      },
    }));
  });
