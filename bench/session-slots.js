// Prints the table of session slots in docs/streaming.md. Run `npm run build` first.
import { stream } from '@synode/core';
import * as scenarios from '@synode/fixtures';

/** For each position, how many keys have come and are still to come again. */
function openCounts(keys) {
  const last = new Map(keys.map((key, index) => [key, index]));
  const open = new Set();
  return keys.map((key, index) => {
    if (last.get(key) === index) open.delete(key);
    else open.add(key);
    return open.size;
  });
}

const most = (numbers) => numbers.reduce((a, b) => Math.max(a, b));

async function rowOf(name, users) {
  const [times, sessions, people] = [[], [], []];
  const options = { seed: 1, users, concurrency: 20, slots: 'sessions' };
  for await (const event of stream(scenarios[name].journeys, options)) {
    times.push(+event.timestamp);
    sessions.push(event.sessionId);
    people.push(event.anonymousId ?? event.userId);
  }
  const end = people.indexOf([...new Set(people)].at(-1));
  const gaps = times.slice(0, end).map((time, index) => times[index + 1] - time);
  const open = openCounts(sessions);
  const mean = gaps.reduce((sum, gap, i) => sum + gap * open[i], 0) / (times[end] - times[0]);
  return [
    `\`${name}\``,
    users.toLocaleString('en'),
    `${mean.toFixed(0)}, ${most(open)}`,
    `${(most(gaps) / 1000).toFixed(0)} s`,
    most(openCounts(people)).toLocaleString('en'),
  ];
}

for (const [name, users] of [
  ['shop', 200],
  ['shop', 60_000],
  ['shop', 240_000],
  ['saas', 60_000],
  ['billing', 20_000],
]) {
  console.log(`| ${(await rowOf(name, users)).join(' | ')} |`);
}
