// What every runner must do alike. A runner's project has tests that call `record` from support.cjs.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { type Consumer, type ConsumerOptions, createConsumer } from '../support/consumer.ts';
import { ownTypeErrors } from '../support/own-type-errors.ts';

/** What one try of a test got. */
export interface Recorded {
  title: string;
  seed: string;
  hash: string;
}

/** Installs a project around the enclosing suite, with the files of projects/shared at its root. */
export function useProject(options: ConsumerOptions): () => Consumer {
  const folder = join(import.meta.dirname, 'projects/shared');
  const shared = Object.fromEntries(
    readdirSync(folder).map((file) => [file, readFileSync(join(folder, file), 'utf8')]),
  );
  let project: Consumer;
  beforeAll(async () => {
    project = await createConsumer({ ...options, files: { ...shared, ...options.files } });
  });
  afterAll(() => project?.remove());
  return () => project;
}

/** Runs a shell line, and gives what its tests recorded, sorted by title, and its replay commands. */
export async function runRecorded(project: Consumer, line: string) {
  project.write({ 'records.jsonl': '' });
  const result = await project.shell(line, {
    env: { RECORDS: join(project.dir, 'records.jsonl') },
  });
  const records: Recorded[] = project
    .read('records.jsonl')
    .split('\n')
    .filter(Boolean)
    .map((text) => JSON.parse(text))
    .sort((a, b) => a.title.localeCompare(b.title));
  const replays = [...new Set(result.output.match(/(?<=^\s*)SYNODE_SEED=.*/gm))];
  return { ...result, records, replays };
}

export interface DataCases {
  /** Runs the recording tests, which all pass, in order on one worker. */
  all: string;
  /** Other lines that run them all, by name: shuffled, concurrent, on two workers. */
  variants: Record<string, string>;
  /** Runs one test, which records once. */
  alone: string;
  /** Two lines that each run a part. */
  shards: [string, string];
}

/**
 * A test's data is its own however the tests are run. Among them, one records as `retried` and
 * fails its first try. One may record as `repeated`, and no two others share a title.
 */
export function testSameData(project: () => Consumer, cases: DataCases): () => Recorded[] {
  async function recordsOf(line: string): Promise<Recorded[]> {
    const { code, output, records } = await runRecorded(project(), line);
    expect(code, output).toBe(0);
    return records;
  }

  let expected: Recorded[];
  beforeAll(async () => {
    expected = await recordsOf(cases.all);
  });

  test('each test has its own data, and the same again on a retry', () => {
    const [first, ...retries] = expected.filter(({ title }) => title === 'retried');
    expect(retries).toEqual([first]);
    expect(expected.length).toBeGreaterThan(4);
    expect(new Set(expected.map(({ hash }) => hash)).size).toBe(expected.length - 1);
  });

  test.each(Object.entries(cases.variants))('the data is the same %s', async (_, line) => {
    expect(await recordsOf(line)).toEqual(expected);
  });

  test('the data is the same alone', async () => {
    const records = await recordsOf(cases.alone);
    expect(records).toHaveLength(1);
    expect(expected).toContainEqual(records[0]);
  });

  test('the data is the same under --shard', async () => {
    const parts = [await recordsOf(cases.shards[0]), await recordsOf(cases.shards[1])];
    expect(parts).not.toContainEqual([]);
    expect(parts.flat().sort((a, b) => a.title.localeCompare(b.title))).toEqual(expected);
  });

  test('SYNODE_SEED changes the data', async () => {
    const [record] = await recordsOf(`SYNODE_SEED=other ${cases.alone}`);
    expect(expected.map(({ title }) => title)).toContain(record?.title);
    expect(expected.map(({ hash }) => hash)).not.toContain(record?.hash);
  });

  return () => expected;
}

/**
 * `line` runs tests that fail after recording as `titles`, beside any that pass or that fail
 * without the helper. Each of the former, and no other, must print a command that replays it alone.
 */
export function testReplay(project: () => Consumer, line: string, titles: readonly string[]): void {
  test('each printed command replays its own failure, under a random seed', async () => {
    const original = await runRecorded(project(), `SYNODE_SEED=random ${line}`);
    expect(original.replays, original.output).toHaveLength(titles.length);

    const replayed: string[] = [];
    for (const command of original.replays) {
      const { code, output, records, replays } = await runRecorded(project(), command);
      const title = records[0]?.title ?? `nothing, for ${command}`;
      expect(code, output).toBe(1);
      expect(replays, output).toEqual([command]);
      expect(records).toEqual(original.records.filter((record) => record.title === title));
      replayed.push(title);
    }
    expect(replayed.sort()).toEqual([...titles].sort());
  });
}

/**
 * Compiles each `types/tsconfig.<name>.json`. Checking the libraries too takes several times as
 * long, so a suite may leave that to the compatibility run.
 */
export function testTypes(
  project: () => Consumer,
  names: readonly string[],
  { skipLibCheck = false } = {},
): void {
  test.each(names)('the types accept and refuse rightly: %s', async (name) => {
    const args = ['-p', `types/tsconfig.${name}.json`, '--pretty', 'false', '--listFiles'];
    const { output } = await project().run('tsc', [...args, '--skipLibCheck', `${skipLibCheck}`]);
    expect(ownTypeErrors(output)).toEqual([]);
    expect(output).toContain(`types/${name}.ts`);
  });
}
