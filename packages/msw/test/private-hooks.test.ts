import * as mswNode from 'msw/node';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { clientSignal, isAnyServerListening } from '../src/private-hooks.ts';

let warn;
beforeEach(() => void (warn = vi.spyOn(console, 'warn').mockImplementation(() => {})));
afterEach(() => warn.mockRestore());

const requestFrom = (client) =>
  Object.assign(new Request('http://localhost/'), { [Symbol('kRawRequest')]: client });

test('a client of an unknown kind gets a warning, and a known one does not', () => {
  clientSignal(requestFrom(new Request('http://localhost/')));
  clientSignal(requestFrom({ readyState: 1 }));
  expect(warn).not.toHaveBeenCalled();

  clientSignal(requestFrom({ client: {} }));
  expect(warn).toHaveBeenCalledExactlyOnceWith(expect.stringContaining('msw, kRawRequest, is'));
});

test('network options of an unknown shape get a warning, and an msw without any does not', () => {
  expect([mswNode, {}].map(isAnyServerListening)).toEqual([false, false]);
  expect(warn).not.toHaveBeenCalled();

  expect(isAnyServerListening({ defaultNetworkOptions: { sources: [{}] } })).toBe(false);
  expect(warn).toHaveBeenCalledExactlyOnceWith(expect.stringContaining('startCollector cannot'));
});
