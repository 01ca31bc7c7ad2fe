import { type Draw, type DrawnField, stored } from '../code/draws.ts';
import { keyMaker } from '../code/expression.ts';
import type { Schema } from '../code/schemas.ts';
import type { Log } from '../log/read-log.ts';
import { privacyOf } from '../privacy/privacy.ts';
import { type Field, payloadField } from './field.ts';
import { findLastingFields } from './lasting-fields.ts';
import { type Learned, learnField } from './values.ts';

export interface Payloads {
  /** What is drawn once for each user. */
  readonly traits: readonly DrawnField[];
  /** What is drawn once for each session. */
  readonly state: readonly DrawnField[];
  /** A name's payload has no `draw` if it is always empty. */
  readonly byName: ReadonlyMap<
    string,
    { readonly draw: Draw | undefined; readonly schema: Schema }
  >;
}

export function learnPayloads({ traces, names }: Log, minUsers: number): Payloads {
  const privacy = privacyOf(traces, minUsers);
  const payloads = new Map(
    Array.from(names, ([name, named]) => [name, payloadField(named, privacy)]),
  );
  const lasting = new Map<Field, Learned>();
  const learning = { ...privacy, lasting };

  const drawnOnce = { traits: [] as DrawnField[], state: [] as DrawnField[] };
  const makeKey = keyMaker();
  for (const { scope, fields, cells } of findLastingFields(payloads.values())) {
    // One draw serves all these fields, so each one's schema takes the values of them all.
    const first = fields[0] as Field;
    const values = ([] as unknown[]).concat(...fields.map((field) => field.values));
    const { draw, schema } = learnField({ ...first, values, cells }, learning);
    const [store, key] = [scope === 'user' ? 'traits' : 'state', makeKey(first.path)] as const;
    drawnOnce[store].push({ key, draw: draw as Draw });
    for (const field of fields) lasting.set(field, { draw: stored(store, key), schema });
  }

  const byName = new Map(
    Array.from(payloads, ([name, field]) => {
      const { draw, schema } = learnField(field, learning);
      return [name, { draw: field.keys.size > 0 ? draw : undefined, schema }];
    }),
  );
  return { ...drawnOnce, byName };
}
