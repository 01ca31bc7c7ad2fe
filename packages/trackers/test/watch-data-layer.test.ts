import { createContext, runInContext } from 'node:vm';
import fc from 'fast-check';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { watchDataLayer } from '../src/internal.ts';

/** Sends the watcher as text into a new realm, as into a page. Jest's tests run in such a realm. */
function openRealm(before = '') {
  const context = createContext();
  const run = (code) => runInContext(code, context);
  run('const window = globalThis');
  run(before);
  function watch(existing = true) {
    const entries = [];
    const report = (json) => entries.push(JSON.parse(json).entry);
    return { entries, ...run(`(${watchDataLayer})`)('dataLayer', report, { existing }) };
  }
  return { run, watch };
}

function reported(code) {
  const { run, watch } = openRealm();
  const { entries, sync } = watch();
  run(`var a = { n: 'a' }, b = { n: 'b' }, c = { n: 'c' }; dataLayer = []; ${code}`);
  sync();
  sync();
  return entries;
}

describe('reports each entry once', () => {
  const wrap = 'const inner = dataLayer.push.bind(dataLayer); dataLayer.push =';

  test.each([
    ['dataLayer.push(a, b); dataLayer.push(c)', 'abc'],
    ['dataLayer.push(a); dataLayer.push(a); dataLayer.push(a, a)', 'aaaa'],
    ["dataLayer.push(a); a.n = 'b'; dataLayer.push(a); a.n = 'c'", 'ab'],
    [`${wrap} (e) => inner({ ...e }); dataLayer.push(a)`, 'a'],
    [`${wrap} (e) => inner({ n: 'c' }); dataLayer.push(a)`, 'c'],
    [`${wrap} (e) => e === a || inner(e); dataLayer.push(a); dataLayer.push(b)`, 'b'],
    [`let later; ${wrap} (e) => (later = () => inner(e)); dataLayer.push(a); later()`, 'a'],
    [`${wrap} (e) => { inner(e); dataLayer.shift(); }; dataLayer.push(a); dataLayer.push(a)`, 'aa'],
    ['[].push.call(dataLayer, a); dataLayer[1] = b; dataLayer.length = 0', 'ab'],
    ['dataLayer.push(a, a); dataLayer.length = 0; dataLayer.push(a)', 'aaa'],
    ['dataLayer.push(a); dataLayer[0] = b; dataLayer[1e9] = c', 'abc'],
    ['dataLayer.push(a); dataLayer.unshift(b); [].unshift.call(dataLayer, c)', 'abc'],
    ['dataLayer.push(a, b); dataLayer.reverse(); dataLayer.splice(1, 0, c)', 'abc'],
    ['dataLayer.push(a); dataLayer = dataLayer.concat(b, a); dataLayer.push(c)', 'abac'],
    ['const old = dataLayer; dataLayer = [a]; old.push(b); dataLayer = old', 'ab'],
    ['dataLayer.push(a); dataLayer = new Proxy(dataLayer, {}); dataLayer.push(b)', 'ab'],
    [
      `const get = (t, k) => (typeof t[k] === 'object' ? { ...t[k] } : t[k]);
       dataLayer = new Proxy([a], { get }); dataLayer.push(b)`,
      'ab',
    ],
    ['dataLayer = Object.freeze([a]); try { dataLayer.push(b); } catch {}', 'a'],
    ['Object.freeze(dataLayer); try { dataLayer.push(b); } catch {}', ''],
    ['dataLayer = null; dataLayer = { push() {} }; dataLayer.push(a); dataLayer = [b]', 'b'],
    ['dataLayer.push(a); delete window.dataLayer; window.dataLayer = [b]', 'ab'],
    ["Object.defineProperty(window, 'dataLayer', { value: [a], configurable: false })", 'a'],
    ["Object.defineProperty(window, 'dataLayer', { get() { throw 1; } })", ''],
    ['dataLayer.push({ getUntrustedMessageValue: () => a })', 'a'],
  ])('%s', (code, expected) => {
    expect(reported(code).map(({ n }) => n)).toEqual([...expected]);
  });

  test('under any series of changes', () => {
    const steps = {
      'dataLayer.push(next())': 1,
      'dataLayer.push(next(), next())': 2,
      'dataLayer.push(again())': 1,
      'Array.prototype.push.call(dataLayer, again())': 1,
      'dataLayer[dataLayer.length] = next()': 1,
      'dataLayer.unshift(next()); sync()': 1,
      'dataLayer.unshift(next(), again()); dataLayer.pop()': 2,
      'dataLayer.splice(1, 0, next()); dataLayer.shift()': 1,
      'dataLayer = dataLayer.concat(next())': 1,
      'dataLayer = [next(), ...dataLayer]': 1,
      'dataLayer = dataLayer.slice(1)': 0,
      'dataLayer = new Proxy(dataLayer, {})': 0,
      'dataLayer.length = 0': 0,
      'dataLayer.reverse()': 0,
      'dataLayer.shift()': 0,
      'dataLayer.pop()': 0,
      '{ const { push } = dataLayer; dataLayer.push = function (...e) { push.apply(this, e); } }': 0,
      '{ const old = dataLayer; delete window.dataLayer; window.dataLayer = [...old]; sync(); }': 0,
    };
    const series = fc.array(fc.constantFrom(...Object.keys(steps)), { maxLength: 25, size: 'max' });
    const property = fc.property(series, (chosen) => {
      const { run, watch } = openRealm();
      const { entries, sync } = watch();
      run('window').sync = sync;
      const added = run(`
        const added = [];
        const add = (entry) => (added.push(entry), entry);
        const next = () => add({ n: added.length });
        const again = () => add(added.at(-1) ?? { n: 0 });
        dataLayer = [];
        ${chosen.join(';\n')};
        added`);
      sync();
      const numbers = (list) => Array.from(list, ({ n }) => n).sort();
      expect(numbers(entries)).toEqual(numbers(added));
      expect(entries).toHaveLength(chosen.reduce((sum, step) => sum + steps[step], 0));
    });
    fc.assert(property, { seed: 1, numRuns: 300 });
  });

  test('in a long array', () => {
    expect(reported('for (let n = 0; n < 30000; n++) dataLayer.push({ n })')).toHaveLength(30_000);
  });
});

describe('writes any value', () => {
  test.each([
    ['{ f() {}, s: Symbol(), u: undefined, list: [() => {}] }', { list: [null] }],
    ['[10n, NaN, new String("s"), new Date(0)]', ['10', null, 's', '1970-01-01T00:00:00.000Z']],
    ['{ get bad() { throw 1; }, good: 1 }', { bad: '[Unreadable]', good: 1 }],
    ['{ toJSON() { throw 1; }, good: 1 }', { good: 1 }],
    [
      '(() => { const p = Proxy.revocable({}, {}); p.revoke(); return p.proxy; })()',
      '[Unreadable]',
    ],
    ['(a.self = a, [a, b, b])', [{ n: 'a', self: '[Circular]' }, { n: 'b' }, { n: 'b' }]],
    ['window', '[Circular]'],
  ])('%s', (code, value) => {
    expect(reported(`dataLayer.push({ value: ${code}, event: 'e' })`)).toEqual([
      { value, event: 'e' },
    ]);
  });

  test.each([
    'for (let i = 0; i < 1e5; i++) value = { value }',
    'for (let i = 0; i < 60; i++) value = { left: value, right: value }',
  ])('cuts short, and keeps the name: %s', (code) => {
    const [entry] = reported(`let value; ${code}; dataLayer.push({ value, event: 'e' })`);
    expect(entry.event).toBe('e');
    expect(JSON.stringify(entry.value)).toContain('[Truncated]');
  });

  test('as JSON.stringify does, where that works', () => {
    const { run, watch } = openRealm();
    const { entries } = watch();
    const layer = run('dataLayer = []');
    const property = fc.property(
      fc.anything({ withDate: true, withBoxedValues: true }),
      (value) => {
        layer.push({ value });
        expect(entries.pop()).toEqual(JSON.parse(JSON.stringify({ value })));
      },
    );
    fc.assert(property, { seed: 1, numRuns: 300 });
  });
});

test('the array looks as it would with no watcher', () => {
  const { run, watch } = openRealm();
  watch();
  run('dataLayer = [1]; dataLayer.push(2)');
  expect(run('dataLayer.push === Array.prototype.push && dataLayer instanceof Array')).toBe(true);
  expect(run('JSON.stringify([Reflect.ownKeys(dataLayer), Object.keys(window)])')).toBe(
    '[["0","1","length"],["dataLayer"]]',
  );
});

test('watchers start and stop on their own, and the last leaves nothing behind', () => {
  const { run, watch } = openRealm('window.dataLayer = [1]');
  const [first, second] = [watch(true), watch(false)];
  run('dataLayer.push(2)');
  const third = watch(true);
  first.stop();
  run('dataLayer.push(3)');
  second.stop();
  third.stop();
  run('dataLayer.push(4)');
  expect([first, second, third].map(({ entries }) => entries.join(''))).toEqual([
    '12',
    '23',
    '123',
  ]);
  expect(run('Object.getPrototypeOf(dataLayer) === Array.prototype')).toBe(true);
  expect(run("Object.getOwnPropertyDescriptor(window, 'dataLayer').writable")).toBe(true);
  expect(run('Object.getOwnPropertySymbols(window).map(String).join()')).not.toContain('synode');
});

test("keeps the app's own accessor working", () => {
  const { run, watch } = openRealm(`
    let kept;
    Object.defineProperty(window, 'dataLayer', {
      configurable: true, get: () => kept, set(value) { kept = [...value, 'own']; },
    })`);
  const { entries } = watch();
  run('dataLayer = [1]; dataLayer.push(2)');
  expect(entries).toEqual([1, 'own', 2]);
});

test('follows vi.stubGlobal, and keeps an error of report from the app', () => {
  const entries = [];
  function report(json) {
    entries.push(JSON.parse(json).entry);
    throw new Error('from report');
  }
  const watcher = watchDataLayer('layer', report, { existing: false });
  onTestFinished(() => void delete globalThis.layer);
  vi.stubGlobal('layer', [1]);
  watcher.sync();
  globalThis.layer.push(2);
  vi.unstubAllGlobals();
  globalThis.layer = [3];
  expect(entries).toEqual([1, 2, 3]);
  watcher.stop();
});
