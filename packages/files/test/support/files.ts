import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { SynodeError } from '@synode/core';
import { readEvents, streamEvents } from '@synode/files';
import { afterEach, beforeEach, expect, vi } from 'vitest';
import { tempFolder } from '../../../../test/adapters/temp-folder.ts';

export const fixture = (...path) => join(import.meta.dirname, '../fixtures', ...path);

const isContent = (value) => typeof value === 'string' || ArrayBuffer.isView(value);

/** A temporary folder with files, by relative path. Anything but text and bytes is written as JSON. */
export function folderOf(files) {
  const folder = tempFolder();
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), isContent(content) ? content : JSON.stringify(content));
  }
  return folder;
}

/** A temporary file. Its name has no extension, so only its content can show its format. */
export const fileOf = (content, name = 'export') => join(folderOf({ [name]: content }), name);

export const jsonLines = (records) => records.map((it) => `${JSON.stringify(it)}\n`).join('');

/** Rows as delimited text. An object becomes JSON in its cell. */
export function csv(rows, delimiter = ',', lineEnd = '\n') {
  const cell = (value) => {
    const text = value && typeof value === 'object' ? JSON.stringify(value) : String(value ?? '');
    return /["\r\n]/.test(text) || text.includes(delimiter)
      ? `"${text.replaceAll('"', '""')}"`
      : text;
  };
  return rows.map((row) => row.map(cell).join(delimiter) + lineEnd).join('');
}

/** Records as a CSV with a column for each key. */
export function table(records) {
  const keys = [...new Set(records.flatMap(Object.keys))];
  return csv([keys, ...records.map((record) => keys.map((key) => record[key]))]);
}

/** The events of a file with this content. */
export const read = (content, options) => readEvents(fileOf(content), options);

export async function streamed(source, options) {
  const events = [];
  for await (const event of streamEvents(source, options)) events.push(event);
  return events;
}

/** A stream of the content, in chunks of `size` bytes. */
export async function* inChunks(content, size) {
  const bytes = Buffer.from(content);
  for (let at = 0; at < bytes.length; at += size) yield bytes.subarray(at, at + size);
}

const withoutFolder = (text) =>
  text.replace(/\S*synode-\w+-\w{6}(\/|(?=\W))/g, (_, slash) => (slash ? '' : 'folder'));

/** The message of the `SynodeError` that a call rejects with. */
export async function refusal(promise) {
  const error = await promise.then(
    (result) => expect.fail(`Expected a refusal, but got ${JSON.stringify(result)}`),
    (thrown) => thrown,
  );
  if (!(error instanceof SynodeError)) throw error;
  return withoutFolder(error.message);
}

/** Returns a function that takes the warnings so far. A test fails if it leaves any. */
export function watchWarnings() {
  let spy;
  const messages = [];
  beforeEach(() => {
    spy = vi.spyOn(console, 'warn').mockImplementation((it) => messages.push(withoutFolder(it)));
  });
  afterEach(() => {
    spy.mockRestore();
    expect(messages.splice(0)).toEqual([]);
  });
  return () => messages.splice(0);
}
