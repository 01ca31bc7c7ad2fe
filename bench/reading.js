import { atLeast, atMost } from './figures.js';
import { measure, measureFresh, ratio } from './measure.js';

/** Each kind of file, and the bare parser that it is compared with. */
const FILES = {
  "`FileAdapter`'s JSON Lines": ['own.jsonl', 'readline'],
  'flat JSON Lines': ['flat.jsonl', 'readline'],
  "Segment's JSON Lines": ['segment.jsonl', 'readline'],
  "`FileAdapter`'s CSV": ['own.csv', 'papa'],
  'flat CSV': ['flat.csv', 'papa'],
};

/** Reading files. */
export async function reading(folder) {
  const [speed, figures] = [{}, []];
  for (const [label, [file, bare]] of Object.entries(FILES)) {
    const entries = {
      streamed: [`streamEvents ${file}`, 40_000],
      parsed: [`${bare} ${file}`, 40_000],
      read: [`readEvents ${file}`, 40_000],
      kept: [`${bare} ${file} keep`, 40_000],
    };
    const { streamed, parsed, read, kept } = await measure(entries, { rounds: 11, folder });
    speed[`\`streamEvents\`, ${label}`] = streamed;
    figures.push(
      atLeast(`\`streamEvents\`, share of the parser: ${label}`, ratio(streamed, parsed), 0.5),
      atLeast(`\`readEvents\`, share of the parser: ${label}`, ratio(read, kept), 0.5),
    );
  }
  for (const call of ['streamEvents', 'readEvents']) {
    for (const label of ['flat JSON Lines', 'flat CSV']) {
      const name = `${call} ${FILES[label][0]}`;
      const [small, large] = await measureFresh(name, [20_000, 200_000], { rounds: 3, folder });
      figures.push(atMost(`\`${call}\` at ten times the rows: ${label}`, large.ms / small.ms, 11));
    }
  }
  return { speed, figures };
}
