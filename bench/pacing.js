import { stream } from '@synode/core';
import { shop } from '@synode/fixtures';
import { atMost } from './figures.js';

const SECONDS = 5;

/** The events a second that a reader gets, over the whole stream and in each of its seconds. */
async function realRates(eventsPerSecond) {
  const maxEvents = eventsPerSecond * SECONDS + 1;
  const pacing = { mode: 'rate', eventsPerSecond };
  const options = { seed: 1, users: maxEvents, concurrency: 200, maxEvents, pacing };
  const marks = [];
  let count = 0;
  for await (const event of stream(shop.journeys, options)) {
    if (event && count++ % eventsPerSecond === 0) marks.push(performance.now());
  }
  const rateOver = (from, to) => (eventsPerSecond * (to - from) * 1000) / (marks[to] - marks[from]);
  const bySecond = Array.from({ length: SECONDS }, (_, second) => rateOver(second, second + 1));
  return { whole: rateOver(0, SECONDS), bySecond };
}

/** How closely a stream keeps `eventsPerSecond`. */
export async function pacing() {
  const [speed, figures] = [{}, []];
  for (const rate of [10, 1_000, 100_000]) {
    const { whole, bySecond } = await realRates(rate);
    const errorOf = (real) => Math.abs(real / rate - 1) * 100;
    const label = `\`eventsPerSecond\` of ${rate.toLocaleString('en')}`;
    speed[label] = [whole];
    figures.push(
      atMost(`${label}: error, %`, errorOf(whole), 2),
      atMost(`${label}: error in the worst second, %`, Math.max(...bySecond.map(errorOf)), 2),
    );
  }
  return { speed, figures };
}
