// node bench/fidelity.js [log…]: how close learned journeys come to users that they did not learn from.
// With no log, it scores Synode's scenarios.
import { basename } from 'node:path';
import { collect, createRandom } from '@synode/core';
import { readEvents } from '@synode/files';
import { billing, media, saas, shop } from '@synode/fixtures';
import { compareEvents, learn } from '@synode/learn';

const SPLITS = 5;
const HELD_OUT = 0.2;
const MUST = { sequences: 0.03, gaps: 0.03, lengths: 0.06, copies: 0.02 };

/** Each user's events. The log is in time order for each of them. */
function tracesOf(events) {
  const traces = new Map();
  for (const event of events) {
    const user = event.anonymousId ?? event.userId;
    if (!traces.get(user)?.push(event)) traces.set(user, [event]);
  }
  return [...traces.values()];
}

/** The share of traces whose names are those of exactly one training user. */
function copies(traces, training) {
  const keyOf = (trace) => JSON.stringify(trace.map(({ name }) => name));
  const users = new Map();
  for (const key of training.map(keyOf)) users.set(key, (users.get(key) ?? 0) + 1);
  return traces.filter((trace) => users.get(keyOf(trace)) === 1).length / traces.length;
}

function scoreSplit(traces, seed) {
  const training = createRandom(seed).shuffle(traces);
  const heldOut = training.splice(0, Math.round(traces.length * HELD_OUT));
  const { journey, source } = learn(training.flat());
  const twin = collect(journey, { users: training.length, seed });
  return {
    floor: { ...compareEvents(heldOut.flat(), training.flat()), copies: copies(heldOut, training) },
    twin: { ...compareEvents(heldOut.flat(), twin), copies: copies(tracesOf(twin), training) },
    lines: source.split('\n').length,
  };
}

const scenario = (journeys) => () => collect(journeys, { users: 2000, seed: 1 });
const logs =
  process.argv.length > 2
    ? process.argv.slice(2).map((path) => [basename(path), () => readEvents(path)])
    : Object.entries({ shop, saas, media, billing }).map(([name, one]) => [
        name,
        scenario(one.journeys),
      ]);

console.log('Each cell is the floor, and how far the generated users are above it.\n');
console.log('| Log | Users | Sequences | Gaps | Lengths | Copies | Payloads | Lines |');
console.log('| --- | --- | --- | --- | --- | --- | --- | --- |');
for (const [name, read] of logs) {
  const traces = tracesOf(await read());
  const splits = Array.from({ length: SPLITS }, (_, index) => scoreSplit(traces, index + 1));
  const mean = (pick) => splits.reduce((sum, split) => sum + pick(split), 0) / SPLITS;
  const cells = [...Object.keys(MUST), 'payloads'].map((measure) => {
    const floor = mean((split) => split.floor[measure]);
    const above = mean((split) => split.twin[measure]) - floor;
    if (above > MUST[measure]) process.exitCode = 1;
    const mark = above > MUST[measure] ? ' MISSED' : '';
    return `${floor.toFixed(3)} ${above < 0 ? '−' : '+'} ${Math.abs(above).toFixed(3)}${mark}`;
  });
  console.log(
    `| ${[name, traces.length, ...cells, Math.round(mean(({ lines }) => lines))].join(' | ')} |`,
  );
}
