import { atLeast, atMost } from './figures.js';
import { measure, measureFresh, ratio } from './measure.js';
import { setupTime } from './setup-time.js';

const PEERS = {
  'faker loop': 'fakerLoop',
  'fishery with faker': 'fishery',
  mockingbird: 'mockingbird',
};

/** Generating, writing and checking events. */
export async function generating(folder) {
  const generators = await measure(
    {
      'hand-written loop': ['handWritten', 50_000],
      '`generate`': ['generate', 50_000],
      '`stream`, concurrency 200': ['stream', 50_000],
      ...Object.fromEntries(Object.entries(PEERS).map(([label, name]) => [label, [name, 4_000]])),
    },
    { rounds: 51, folder },
  );
  const consumers = await measure(
    {
      '`generate` to a JSONL file': ['fileAdapter', 50_000],
      '`JSON.stringify` to a write stream': ['writeStream', 50_000],
      '`toPassSchema`': ['toPassSchema', 20_000],
      '`safeParse` loop': ['safeParse', 20_000],
    },
    { rounds: 11, folder },
  );
  const speed = { ...generators, ...consumers };
  const [hand, generate, stream, ...peers] = Object.values(generators);
  const [file, writeStream, matcher, safeParse] = Object.values(consumers);
  const overPeers = (rates) => Math.min(...peers.map((peer) => ratio(rates, peer)));

  const figures = [
    atLeast('`generate`, times the fastest peer', overPeers(generate), 8, 15),
    atLeast('`generate`, share of the hand-written loop', ratio(generate, hand), 0.5, 0.9),
    atLeast('`stream`, times the fastest peer', overPeers(stream), 5, 10),
    atLeast('JSONL, times `JSON.stringify` of ready events', ratio(file, writeStream), 0.8, 1.5),
    atMost('`toPassSchema`, times as long as `safeParse`', ratio(safeParse, matcher), 2, 1.2),
    atMost('Setup file in Vitest, ms', setupTime('vitest', folder), 30, 10),
    atMost('Setup file in Jest, ms', setupTime('jest', folder), 30, 10),
  ];
  for (const call of ['generate', 'stream']) {
    const [small, large] = await measureFresh(call, [100_000, 1_000_000], { rounds: 3, folder });
    const memory = `peak memory (${small.megabytes.toFixed(0)} to ${large.megabytes.toFixed(0)} MB)`;
    figures.push(
      atMost(`\`${call}\` at ten times the users: time`, large.ms / small.ms, 11, 10),
      atMost(
        `\`${call}\` at ten times the users: ${memory}`,
        large.megabytes / small.megabytes,
        1.2,
        1,
      ),
    );
  }
  return { speed, figures };
}
