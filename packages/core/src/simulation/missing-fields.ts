import type { AnyContext, CompiledJourney } from '../definitions/compiled.ts';
import { SynodeError } from '../synode-error.ts';
import { show } from '../utils/format.ts';
import { isRecord } from '../utils/guards.ts';
import { nearest } from '../utils/nearest.ts';
import { READ_MISSING_GROUP, type ReusedContext } from './reused-context.ts';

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

/** A line, with a break before it, on each run option that may have left a failed journey without a field. */
export function describeRunOptions(
  { persona, groups }: CompiledJourney,
  run: Pick<CompiledJourney, 'groups'>,
  context: ReusedContext,
  cause: unknown,
): string {
  const keysOf = (traits: unknown): string => show(Object.keys(Object(traits) as object), 200);
  let lines = '';
  if (context[READ_MISSING_GROUP] && !(cause instanceof SynodeError)) {
    lines +=
      '\ncontext.group is undefined. Pass groups, from defineGroup, to the run or the journey.';
  }
  if (groups && groups.definition !== run.groups?.definition) {
    lines +=
      "\nThe run's groups replace the journey's, so they need every trait that the journey " +
      `reads. They have ${keysOf(context.group.traits)}.`;
  }
  if (persona?.ofRun && isRecord(context.traits)) {
    lines +=
      `\nThe run's persona ${show(persona.id)} replaces the journey's, so it needs ` +
      `every trait that the journey reads. It has ${keysOf(context.traits)}.`;
  }
  return lines;
}
