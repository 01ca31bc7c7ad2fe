import { existsSync } from 'node:fs';
import { afterAll, expect, test } from 'vitest';
import { root } from '../../scripts/workspaces.js';
import { emptyProject } from './consumer.ts';

const project = emptyProject();
afterAll(() => project.remove());

test('a command inherits nothing from npm, Vitest or this checkout', async () => {
  const { stdout } = await project.succeed('node', ['-p', 'JSON.stringify(process.env)']);
  const env = JSON.parse(stdout);
  expect(Object.keys(env).filter((name) => /^(npm_|VITEST|NODE_ENV)/.test(name))).toEqual([]);
  expect(env.PATH).not.toContain(root);
});

test('a failing command gives its code and output', async () => {
  await expect(project.shell('echo out; echo err >&2; exit 3')).resolves.toMatchObject({
    code: 3,
    stdout: 'out\n',
    stderr: 'err\n',
  });
  await expect(project.succeed('sh', ['-c', 'echo why; exit 3'])).rejects.toThrow(/with 3:\nwhy/);
});

test('a command that outruns its limit is ended', async () => {
  await expect(project.shell('sleep 600', { timeout: 50 })).rejects.toThrow('ran for over 50 ms');
});

test('a removed project is gone', async () => {
  const other = emptyProject();
  await other.remove();
  expect(existsSync(other.dir)).toBe(false);
});
