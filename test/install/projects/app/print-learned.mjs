// What it prints is compiled and run with the installed versions of TypeScript and Zod.
import { collect } from '@synode/core';
import { media, saas, shop } from '@synode/fixtures';
import { learn } from '@synode/learn';

const log = [media, saas, shop].flatMap(({ journeys }, seed) =>
  collect(journeys, { users: 150, seed }),
);
console.log(learn(log).source);
