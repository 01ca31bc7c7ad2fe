import type { AnyContext } from '../definitions/compiled.ts';
import { show } from '../utils/format.ts';
import { isRecord } from '../utils/guards.ts';
import { nearest } from '../utils/nearest.ts';

/**
 * A sentence, with a space before it, on the trait or state field that `callback` reads and does not
 * find. It calls `callback` again, so it is only for a run that has already failed.
 */
export function describeMissingField(
  callback: (context: AnyContext) => unknown,
  context: AnyContext,
): string {
  let sentence = '';
  const watch = (name: 'traits' | 'state' | 'userState', source: string): unknown => {
    const fields = context[name];
    if (!isRecord(fields)) return fields;
    return new Proxy(fields, {
      get(_, key) {
        if (typeof key === 'string' && !(key in fields)) {
          const known = Object.keys(fields);
          const guess = nearest(key, known);
          const hint = guess ? `Did you mean "${guess}"?` : `Its fields are ${show(known)}.`;
          sentence ||= ` It read ${name}.${key}, which ${source} does not have. ${hint}`;
        }
        return Reflect.get(fields, key) as unknown;
      },
    });
  };
  try {
    callback({
      ...context,
      traits: watch('traits', 'the persona'),
      state: watch('state', 'the state'),
      userState: watch('userState', "the persona's state"),
    });
  } catch {
    // The first call's result is the one to report.
  }
  return sentence;
}
