// This package's reads of other tools' private state. docs/architecture.md lists them.
import { privateHookMessage, SynodeError } from '@synode/core/internal/diagnostics';
import { fakeClock } from '@synode/core/internal/utils';

interface Dispatcher {
  dispatch(options: object, handler: unknown): unknown;
  isMockActive?: boolean;
}

/**
 * Options that turn off the time-outs of Node's own `fetch` under a fake clock. In Node 24 they
 * follow that clock, and `runAllTimersAsync()` reaches them before any server can answer.
 */
export function withoutFetchTimeouts(): { dispatcher: Dispatcher } | undefined {
  const key = Symbol.for('undici.globalDispatcher.1');
  const agent = fakeClock() && (Reflect.get(globalThis, key) as Dispatcher | undefined);
  if (!agent) return undefined;
  if (typeof agent.dispatch !== 'function') {
    const effect = 'HttpAdapter cannot send under fake timers';
    throw new SynodeError(privateHookMessage('Node', "fetch's global dispatcher", effect));
  }
  const dispatch: Dispatcher['dispatch'] = (options, handler) =>
    agent.dispatch({ ...options, headersTimeout: 0, bodyTimeout: 0 }, handler);
  return { dispatcher: { dispatch, isMockActive: agent.isMockActive } };
}
