import { SynodeError } from '@synode/core';
import { learn } from '@synode/learn';
import { eventsFrom } from '@synode/testing';
import { expect, test } from 'vitest';
import { watchWarnings } from '../../files/test/support/files.ts';
import { logOf } from './support/logs.ts';

const warnings = watchWarnings();
const log = logOf(20, () => ['view', 'buy']);
const withAll = (fields) => log.map((event) => ({ ...event, ...fields }));

test('each error says what to change', () => {
  const attempts = {
    'no events': [[]],
    'a promise': [Promise.resolve(log)],
    'no users': [withAll({ userId: '' })],
    'a user that is no id': [withAll({ userId: {} })],
    'no times': [withAll({ timestamp: undefined })],
    'times that were filled in': [eventsFrom(log.map(({ name, userId }) => ({ name, userId })))],
    'a time that is none': [withAll({ timestamp: 'soon' })],
    'a payload that is no object': [withAll({ payload: [1] })],
    'a payload under another key': [withAll({ payload: undefined, properties: { total: 1 } })],
    'an empty name': [withAll({ name: '' })],
    'one user': [withAll({ userId: 'ann' })],
    'too few users': [log, { minUsers: 21 }],
    'thousands of names': [logOf(3000, (_, index) => ['view', `/orders/${index}`])],
    'a wrong option': [log, { maxStates: 0 }],
    'an unknown option': [log, { minUser: 5 }],
  };
  const messageOf = (given) => {
    try {
      learn(...given);
    } catch (error) {
      if (error instanceof SynodeError) return error.message;
    }
    throw new Error('It threw no SynodeError.');
  };
  expect(
    Object.fromEntries(Object.entries(attempts).map(([title, given]) => [title, messageOf(given)])),
  ).toMatchSnapshot();
});

test('events with no user or no time are left out with a warning', () => {
  const { schemas } = learn([
    ...log,
    { name: 'cron', timestamp: 1 },
    { name: 'late', userId: 'ann' },
  ]);
  expect(Object.keys(schemas)).toEqual(['view', 'buy']);
  expect(warnings()).toEqual([
    'Synode: learn: 1 of 42 events have no userId, and are left out.',
    'Synode: learn: 1 of 42 events have no timestamp, and are left out.',
  ]);
});

test.each(['invited annika@shop.test', 'Viewed /orders/48213', '/users/annika/settings'])(
  'the name %s gets a warning that does not repeat it',
  (name) => {
    learn([...log, { ...log[0], name }]);
    const [warning] = warnings();
    expect(warning).toContain(`starts with "${name.slice(0, 10)}". Rename`);
    expect(warning).not.toMatch(/annika|48213/);
  },
);

test('events need no more than a name, a user and a time, in any usual form', () => {
  const bare = log.map(({ name, userId, timestamp }) => ({
    name,
    anonymousId: userId,
    timestamp: timestamp.toISOString(),
  }));
  expect(learn(bare).source).toBe(learn(log).source);
});
