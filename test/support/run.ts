import { spawn } from 'node:child_process';
import { delimiter, join } from 'node:path';
import { stripVTControlCharacters } from 'node:util';

export interface RunOptions {
  cwd: string;
  /** Added to the clean environment. */
  env?: Record<string, string | undefined>;
  /** Folders to search for commands first, before the `node_modules/.bin` of `cwd`. */
  path?: readonly string[];
  /** Milliseconds until the command and its children are ended and the call rejects. */
  timeout?: number;
}

export interface RunResult {
  /** Null when a signal ended the command. */
  code: number | null;
  stdout: string;
  stderr: string;
  /** Both streams, as a terminal would mix them. */
  output: string;
}

/** What npm, Vitest and CI tell their children, and a user's shell would not have. */
const INHERITED =
  /^(npm_|VITEST|JEST_|SYNODE_SEED$|(INIT_CWD|NODE|NODE_ENV|NODE_OPTIONS|NODE_PATH|TEST|MODE|DEV|PROD|SSR|BASE_URL|CI|GITHUB_ACTIONS|FORCE_COLOR|FORCE_TTY|NO_COLOR)$)/;

function environment({ cwd, env, path = [] }: RunOptions): NodeJS.ProcessEnv {
  const system = (process.env.PATH ?? '')
    .split(delimiter)
    .filter((folder) => !folder.endsWith(join('node_modules', '.bin')));
  return {
    ...Object.fromEntries(Object.entries(process.env).filter(([name]) => !INHERITED.test(name))),
    PATH: [...path, join(cwd, 'node_modules', '.bin'), ...system].join(delimiter),
    ...env,
  };
}

/** Runs a command as a user's shell would, and resolves whatever its exit code. Colours are removed. */
export function run(
  command: string,
  args: readonly string[],
  options: RunOptions,
): Promise<RunResult> {
  const { cwd, timeout = 280_000 } = options;
  // In a process group of its own, so that the time limit also ends a runner's workers.
  const child = spawn(command, args, {
    cwd,
    env: environment(options),
    detached: true,
    stdio: ['ignore', 'pipe', 'pipe'],
  });

  const text = { stdout: '', stderr: '', output: '' };
  for (const stream of ['stdout', 'stderr'] as const) {
    child[stream].setEncoding('utf8').on('data', (chunk: string) => {
      text[stream] += chunk;
      text.output += chunk;
    });
  }

  return new Promise((resolve, reject) => {
    const timer = setTimeout(() => {
      reject(new Error(`${command} ${args.join(' ')} ran for over ${timeout} ms:\n${text.output}`));
      if (child.pid) process.kill(-child.pid, 'SIGKILL');
    }, timeout);
    child.on('error', reject).on('close', (code) => {
      clearTimeout(timer);
      resolve({
        code,
        stdout: stripVTControlCharacters(text.stdout),
        stderr: stripVTControlCharacters(text.stderr),
        output: stripVTControlCharacters(text.output),
      });
    });
  });
}

/** Like `run`, but rejects with the command's output unless it exits with 0. */
export async function succeed(
  command: string,
  args: readonly string[],
  options: RunOptions,
): Promise<RunResult> {
  const result = await run(command, args, options);
  if (result.code === 0) return result;
  throw new Error(`${command} ${args.join(' ')} exited with ${result.code}:\n${result.output}`);
}
