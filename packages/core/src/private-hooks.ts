// Core's reads of other tools' private state. docs/architecture.md lists those of every package.
import { SynodeError } from './synode-error.ts';

/** The message for a private hook that is missing or has changed. `effect` completes "so …". */
export function privateHookMessage(tool: string, hook: string, effect: string): string {
  return (
    `A private part of ${tool}, ${hook}, is missing or has changed, so ${effect}. ` +
    `Use a version of ${tool} that Synode supports (see docs/compatibility.md).`
  );
}

/** The clock of @sinonjs/fake-timers, which Vitest and Jest put on each function that they fake. */
interface SinonClock {
  tickAsync?: (ms: number) => Promise<unknown>;
  _setTimeout?: unknown;
  _clearTimeout?: unknown;
}

const clockOf = (timer: object): SinonClock | undefined => (timer as { clock?: SinonClock }).clock;

function throwClockChanged(member: string, effect: string): never {
  throw new SynodeError(
    privateHookMessage('the test runner', `the fake clock's ${member}`, effect),
  );
}

/** The real function behind a timer function that may be faked. */
export function unfaked<Name extends 'setTimeout' | 'clearTimeout'>(
  timers: Pick<typeof globalThis, Name>,
  name: Name,
): (typeof globalThis)[Name] {
  const clock = clockOf(timers[name]);
  if (!clock) return timers[name];
  // It throws when called, and not here, since most tests never need real time.
  const missing = (): never => throwClockChanged(`_${name}`, 'Synode cannot wait in real time');
  return (clock[`_${name}`] ?? missing) as (typeof globalThis)[Name];
}

/**
 * The test's fake clock, if timers are faked now. Jest's legacy fake timers have no clock that a
 * library can advance.
 */
export function fakeClock(): { advance(ms: number): Promise<unknown> } | 'legacy' | undefined {
  const clock = clockOf(setTimeout);
  if (clock) {
    return {
      advance: (ms) =>
        clock.tickAsync?.(ms) ?? throwClockChanged('tickAsync', 'Synode cannot advance it'),
    };
  }
  // A spy on the real `setTimeout` is a mock function too, but leaves the other timers alone.
  const timers = [setTimeout, clearTimeout, setInterval, clearInterval];
  return timers.every((timer) => '_isMockFunction' in timer) ? 'legacy' : undefined;
}

/** A Zod 3 schema's definition, if it is one. Zod 4 has `_zod.def`, which it documents for libraries. */
export function zod3Definition(schema: object): { typeName: string } | undefined {
  if (!('_def' in schema) || '_zod' in schema) return undefined;
  const definition = schema._def as { typeName?: unknown } | undefined;
  if (typeof definition?.typeName === 'string') return definition as { typeName: string };
  throw new SynodeError(
    privateHookMessage('Zod', '_def.typeName', 'fromSchema cannot read the schema'),
  );
}
