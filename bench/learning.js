import { atMost } from './figures.js';
import { measureFresh } from './measure.js';

const SIZES = [10_000, 100_000, 1_000_000];
const LABELS = { shop: 'the shop, 13 columns', media: 'the player, 4 columns' };

/** Learning from a CSV file, against reading it. Each run is the first in its process, as a user's is. */
export async function learning(folder) {
  const [speed, figures] = [{}, []];
  for (const [scenario, label] of Object.entries(LABELS)) {
    const read = await measureFresh(`read ${scenario}`, SIZES, { rounds: 5, folder });
    const learned = await measureFresh(`learn ${scenario}`, SIZES, { rounds: 5, folder });
    speed[`\`learn\`, ${label}`] = [(SIZES.at(-1) / learned.at(-1).ms) * 1000];
    for (const [index, size] of SIZES.entries()) {
      const of = `${label}, ${size.toLocaleString('en')} events`;
      const { ms } = learned[index];
      figures.push(atMost(`\`learn\`, times \`readEvents\`: ${of}`, ms / read[index].ms, 3));
      if (index === 0) continue;
      figures.push(
        atMost(`\`learn\`, times a tenth of the events: ${of}`, ms / learned[index - 1].ms, 12),
      );
    }
  }
  return { speed, figures };
}
