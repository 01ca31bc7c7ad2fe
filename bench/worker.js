// One case in a process of its own, so that no case shapes how the engine compiles another.
import { cases } from './cases.js';
import { learnCases } from './learn-cases.js';
import { readCases } from './read-cases.js';

const [name, users, folder] = process.argv.slice(2);
const work = await { ...cases, ...readCases, ...learnCases }[name](Number(users), folder);

process.on('message', async () => {
  const before = performance.now();
  await work();
  process.send({
    ms: performance.now() - before,
    megabytes: process.resourceUsage().maxRSS / 1024,
  });
});
process.send('ready');
