import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, relative } from 'node:path';
import { chromium } from '@playwright/test';
import { afterEach, beforeEach, expect, test } from 'vitest';

const script = join(import.meta.dirname, '../support/chromium.js');
const DOWNLOAD = 'npx --no playwright install --no-shell chromium';
const APT = ['apt-get update', 'apt-get install --yes --no-install-recommends chromium'];

// PATH holds nothing but stubs, so no test can download or install anything.
let home, log, onPath, playwrights;

beforeEach(() => {
  home = mkdtempSync(join(tmpdir(), 'synode-chromium-'));
  log = join(home, 'log');
  onPath = join(home, 'bin/chromium');
  const own = chromium.executablePath();
  playwrights = join(home, relative(own.slice(0, own.search(/chromium-\d+/)), own));
  writeFileSync(log, '');
  program(join(home, 'working'), 'exit 0');
  program(join(home, 'broken'), 'exit 127');
  stub('sudo', 'exit 1');
});

afterEach(() => rmSync(home, { recursive: true }));

function program(file, body) {
  mkdirSync(dirname(file), { recursive: true });
  writeFileSync(file, `#!/bin/sh\n${body}\n`, { mode: 0o755 });
}

function stub(name, body) {
  program(join(home, 'bin', name), `echo "${name} $*" >> '${log}'\n${body}`);
}

const installs = (kind, file) =>
  `/bin/mkdir -p '${dirname(file)}'; /bin/cp '${join(home, kind)}' '${file}'`;

function run(env = {}, uid = 0) {
  const asUser = `--import=data:text/javascript,process.getuid=()=>${uid}`;
  const { status, stdout, stderr } = spawnSync(process.execPath, [asUser, script], {
    env: { PATH: join(home, 'bin'), PLAYWRIGHT_BROWSERS_PATH: home, ...env },
    encoding: 'utf8',
  });
  const commands = readFileSync(log, 'utf8').split('\n').filter(Boolean);
  return { status, found: stdout.trim(), stderr, commands };
}

test("prefers the setting, then PATH, then Playwright's own, and installs nothing", () => {
  stub('npx', 'exit 1');
  program(playwrights, 'exit 0');
  expect(run()).toMatchObject({ status: 0, found: playwrights, commands: [] });
  program(onPath, 'exit 0');
  expect(run().found).toBe(onPath);
  expect(run({ SYNODE_CHROMIUM: join(home, 'working') }).found).toBe(join(home, 'working'));
});

test('refuses a setting that does not start, though another browser is there', () => {
  program(onPath, 'exit 0');
  const { status, stderr } = run({ SYNODE_CHROMIUM: join(home, 'absent') });
  expect(status).toBe(1);
  expect(stderr).toContain(`SYNODE_CHROMIUM is "${join(home, 'absent')}", which does not start`);
});

test("tries Playwright's download before the package manager", () => {
  stub('npx', installs('working', playwrights));
  stub('apt-get', 'exit 0');
  expect(run()).toMatchObject({ status: 0, found: playwrights, commands: [DOWNLOAD] });
});

test.each([
  ['fails', () => 'exit 1'],
  ['gives a browser that does not start', () => installs('broken', playwrights)],
])('updates the package lists and installs when the download %s', (_, download) => {
  stub('npx', download());
  stub('apt-get', `[ "$1" = install ] || exit 100\n${installs('working', onPath)}`);
  expect(run()).toMatchObject({ status: 0, found: onPath, commands: [DOWNLOAD, ...APT] });
});

test('fails, naming what it tried, when nothing works', () => {
  stub('npx', 'exit 1');
  stub('dnf', 'exit 1');
  const { status, found, stderr } = run();
  expect({ status, found }).toEqual({ status: 1, found: '' });
  expect(stderr).toMatch(/did not install one:\n {2}npx .*\n.*dnf install.*\n.*SYNODE_CHROMIUM/);
});

test('for a user who is not root, prints the sudo commands, and runs them only if asked', () => {
  stub('npx', 'exit 1');
  stub('apt-get', 'exit 1');
  stub('sudo', installs('working', onPath));
  const withSudo = APT.map((command) => `sudo ${command}`);

  const unasked = run({}, 1000);
  expect(unasked).toMatchObject({ status: 1, commands: [DOWNLOAD] });
  expect(unasked.stderr).toContain(`set SYNODE_SUDO=1:\n  ${withSudo.join('\n  ')}`);

  const asked = run({ SYNODE_SUDO: '1' }, 1000);
  expect(asked).toMatchObject({ status: 0, commands: [DOWNLOAD, DOWNLOAD, ...withSudo] });
});
