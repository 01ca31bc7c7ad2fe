import { fork } from 'node:child_process';
import { join } from 'node:path';
import { NAMES } from './work.js';

export const median = (numbers) => numbers.toSorted((a, b) => a - b)[numbers.length >> 1];

/** Compared round by round, since a shared machine changes its speed from one second to the next. */
export const ratio = (rates, others) => median(rates.map((rate, round) => rate / others[round]));

async function start(name, users, folder) {
  const child = fork(join(import.meta.dirname, 'worker.js'), [name, String(users), folder]);
  const reply = () =>
    new Promise((resolve, reject) => {
      child.removeAllListeners('exit').once('exit', () => reject(new Error(`${name} failed.`)));
      child.once('message', resolve);
    });
  await reply();
  return {
    child,
    events: users * NAMES.length,
    samples: [],
    run: () => (child.send('go'), reply()),
  };
}

/** Runs `{ label: [case, users] }` in turns, after warming up, and gives each round's events a second. */
export async function measure(entries, { rounds, folder }) {
  const warmUps = Math.ceil(rounds / 10);
  const workers = new Map();
  try {
    for (const [label, [name, users]] of Object.entries(entries)) {
      workers.set(label, await start(name, users, folder));
    }
    for (let round = 0; round < warmUps + rounds; round++) {
      for (const { run, samples } of workers.values()) samples.push(await run());
    }
  } finally {
    for (const { child } of workers.values()) child.kill();
  }
  return Object.fromEntries(
    [...workers].map(([label, { events, samples }]) => [
      label,
      samples.slice(warmUps).map(({ ms }) => (events / ms) * 1000),
    ]),
  );
}

/** Runs one case once in a new process for each size and round, and gives each size's medians. */
export async function measureFresh(name, sizes, { rounds, folder }) {
  const samples = sizes.map(() => []);
  for (let round = 0; round < rounds; round++) {
    for (const [index, users] of sizes.entries()) {
      const { child, run } = await start(name, users, folder);
      samples[index].push(await run().finally(() => child.kill()));
    }
  }
  const medianOf = (list, key) => median(list.map((sample) => sample[key]));
  return samples.map((list) => ({
    ms: medianOf(list, 'ms'),
    megabytes: medianOf(list, 'megabytes'),
  }));
}
