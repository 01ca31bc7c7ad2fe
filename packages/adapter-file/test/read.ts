import { readFileSync } from 'node:fs';
import Papa from 'papaparse';
import { expect } from 'vitest';

export const FORMATS = ['jsonl', 'json', 'csv'];

export const readText = (path) => readFileSync(path, 'utf8');

export function readCsv(path) {
  const { data, errors } = Papa.parse(readText(path), { header: true, skipEmptyLines: true });
  expect(errors).toEqual([]);
  return data;
}

/** A file's events, with timestamps left as text. */
export function readEvents(path, format) {
  if (format === 'json') return JSON.parse(readText(path));
  if (format === 'csv') {
    return readCsv(path).map((row) => ({ ...row, payload: JSON.parse(row.payload) }));
  }
  const lines = readText(path).split('\n');
  expect(lines.pop()).toBe('');
  return lines.map((line) => JSON.parse(line));
}
