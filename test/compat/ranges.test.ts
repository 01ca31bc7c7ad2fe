import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { compare, major, minVersion } from 'semver';
import { expect, test } from 'vitest';
import { root, workspaces } from '../../scripts/workspaces.js';
import { lockedVersion } from '../support/locked-version.ts';
import { COMBINATIONS } from './combinations.ts';

const combinations = Object.values(COMBINATIONS);

/** From the oldest version that is run of each major, such as `^3.2.0 || ^4.0.0`. */
function rangeThatIsRun(name) {
  return [lockedVersion(name), ...combinations.flatMap(({ versions }) => versions[name] ?? [])]
    .sort(compare)
    .filter((version, index, all) => index === 0 || major(version) > major(all[index - 1]))
    .map((version) => `^${version}`)
    .join(' || ');
}

const peers = workspaces.flatMap(({ manifest }) =>
  Object.entries(manifest.peerDependencies ?? {})
    .filter(([peer]) => !peer.startsWith('@synode/'))
    .map(([peer, range]) => [manifest.name, peer, range]),
);

test.each(peers)('%s asks for the versions of %s that are run', (_, peer, range) => {
  expect(range).toBe(rangeThatIsRun(peer));
});

test.for(workspaces)('$manifest.name asks for the oldest Node that is run', ({ manifest }) => {
  const [oldest] = combinations.map(({ node }) => node).sort(compare);
  expect(minVersion(manifest.engines.node).version).toBe(oldest);
});

test('the manual gives each range, and the versions of each combination', () => {
  const page = readFileSync(join(root, 'docs/compatibility.md'), 'utf8');
  const rows = page.split('\n').map((line) => line.split(/ +\| +|^\| | +\|$/).slice(1, -1));

  for (const [, peer, range] of peers) {
    const row = [`\`${peer}\``, `\`${range.replaceAll('|', '\\|')}\``];
    expect(rows.map((cells) => cells.slice(0, 2))).toContainEqual(row);
  }
  const listed = ['vitest', 'jest', '@playwright/test', 'msw', 'zod', '@faker-js/faker'];
  for (const name of [...listed, 'typescript']) {
    const others = combinations.map(({ versions }) => versions[name]);
    expect(rows).toContainEqual([`\`${name}\``, lockedVersion(name), ...others]);
  }
});
