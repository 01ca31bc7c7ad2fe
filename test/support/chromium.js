// Finds a Chromium for the browser tests, or installs one. Run as a script, it prints the path.
import { spawnSync } from 'node:child_process';
import { existsSync, realpathSync } from 'node:fs';
import { delimiter, join } from 'node:path';

const WINDOWS = process.platform === 'win32';
const NAMES = ['chromium', 'chromium-browser', 'google-chrome-stable', 'google-chrome', 'chrome'];
const INSTALL_TIMEOUT_MS = 600_000;

/** The arguments of each step, by package manager. A fresh Debian has no package lists yet. */
const PACKAGE_MANAGERS = {
  'apt-get': [['update'], ['install', '--yes', '--no-install-recommends', 'chromium']],
  dnf: [['install', '--assumeyes', 'chromium']],
  apk: [['add', '--no-cache', 'chromium']],
  pacman: [['--sync', '--noconfirm', 'chromium']],
};

const DISABLED_FEATURES = [
  // A full Chromium loads its address bar as a web page for every context, even when headless.
  ...['InitialWebUI', 'PreloadTopChromeWebUI', 'WebUIOmniboxAimPopup', 'WebUIOmniboxPopup'],
  // This list takes the place of Playwright's, so it repeats the features that call out by themselves.
  ...['AimEnabled', 'MediaRouter', 'NetworkTimeServiceQuerying', 'OptimizationHints'],
  ...['HttpsFirstBalancedModeAutoEnable', 'HttpsUpgrades', 'PreconnectToSearch'],
];

/** Options for `chromium.launch`, or for `use.launchOptions` in a Playwright config. */
export async function launchOptions() {
  return {
    executablePath: await ensureChromium(),
    args: [
      '--disable-background-networking',
      '--disable-component-update',
      '--disable-sync',
      `--disable-features=${DISABLED_FEATURES.join(',')}`,
    ],
  };
}

async function ensureChromium() {
  const chosen = process.env.SYNODE_CHROMIUM;
  if (chosen) {
    if (starts(chosen)) return chosen;
    throw new Error(
      `SYNODE_CHROMIUM is ${JSON.stringify(chosen)}, which does not start. ` +
        'Set it to the full path of a Chromium, or unset it.',
    );
  }

  const present = await find();
  if (present) return present;

  const ways = installers();
  const maySudo = process.env.SYNODE_SUDO === '1';
  const tried = ways.filter(([[command]]) => maySudo || command !== 'sudo');
  for (const commands of tried) {
    // A step may fail and do no harm, as `apt-get update` does when one source of many is down.
    commands.forEach(run);
    const installed = await find();
    if (installed) return installed;
  }
  const lines = (some) => some.flat().map((command) => `  ${command.join(' ')}`);
  const skipped = ways.filter((way) => !tried.includes(way));
  throw new Error(
    [
      'The browser tests need Chromium. None was found, and these commands did not install one:',
      ...lines(tried),
      ...(skipped.length > 0
        ? [
            'These need root, and were not run. Run them yourself, or set SYNODE_SUDO=1:',
            ...lines(skipped),
          ]
        : []),
      'Or install Chromium or Chrome, then put it on PATH or set SYNODE_CHROMIUM to its full path.',
    ].join('\n'),
  );
}

async function find() {
  const system = NAMES.flatMap((name) => onPath(WINDOWS ? `${name}.exe` : name)).find(starts);
  if (system) return system;
  const { chromium } = await import('@playwright/test');
  return [chromium.executablePath()].find(starts);
}

function onPath(name) {
  const folders = (process.env.PATH ?? '').split(delimiter).filter(Boolean);
  return folders.map((folder) => join(folder, name)).filter(existsSync);
}

/** A file may be there and not start: Ubuntu's snap stub, or a download that lacks its libraries. */
function starts(file) {
  // On Windows `--version` opens a window.
  if (WINDOWS) return existsSync(file);
  return spawnSync(file, ['--version'], { stdio: 'ignore', timeout: 60_000 }).status === 0;
}

/** The ways to install Chromium, best first. Each is a list of commands. */
function installers() {
  const download = [['npx', '--no', 'playwright', 'install', '--no-shell', 'chromium']];
  const manager = Object.keys(PACKAGE_MANAGERS).find((name) => onPath(name).length > 0);
  if (!manager) return [download];
  const asRoot = process.getuid?.() === 0 ? [] : ['sudo'];
  return [download, PACKAGE_MANAGERS[manager].map((args) => [...asRoot, manager, ...args])];
}

function run([command, ...args]) {
  console.error(`Installing Chromium for the browser tests: ${[command, ...args].join(' ')}`);
  const { error } = spawnSync(command, args, {
    cwd: import.meta.dirname,
    env: { ...process.env, DEBIAN_FRONTEND: 'noninteractive' },
    stdio: ['ignore', process.stderr, process.stderr],
    shell: WINDOWS,
    timeout: INSTALL_TIMEOUT_MS,
  });
  if (error) console.error(error.message);
}

const script = process.argv[1];
if (script && existsSync(script) && realpathSync(script) === import.meta.filename) {
  // No top-level await: Playwright may load a config that imports this file through `require`.
  ensureChromium().then(console.log, (error) => {
    console.error(error.message);
    process.exitCode = 1;
  });
}
