import type { Event } from '@synode/core';
import { checkValue, isRecord, messageOf, rules, SynodeError } from '@synode/core/internal';
import { readText } from '@synode/trackers/internal';

type Scalar = string | number;

const isScalar = (value: unknown): value is Scalar =>
  typeof value === 'string' || typeof value === 'number';

const idRule = rules.custom('a string or a number', isScalar);
const timeRule = rules.custom(
  'an ISO string or milliseconds',
  (value) => isScalar(value) && !Number.isNaN(+new Date(value)),
);

/** The events in `{ events }`, a bare array, one event or NDJSON, whatever the content type says. */
export async function readEvents(request: Request): Promise<Event[]> {
  return parse(await readText(request))
    .flatMap((body) => (isRecord(body) && 'events' in body && !body.name ? body.events : body))
    .map(toEvent);
}

function parse(text: string): unknown[] {
  if (text.trim() === '') throw new SynodeError('the body is empty');
  try {
    return [JSON.parse(text)];
  } catch (wholeError) {
    const values: unknown[] = [];
    for (const [index, line] of text.split('\n').entries()) {
      try {
        if (line.trim() !== '') values.push(JSON.parse(line));
      } catch (lineError) {
        const [subject, cause] =
          values.length > 0 ? [`line ${index + 1}`, lineError] : ['the body', wholeError];
        throw new SynodeError(`${subject} is not JSON (${messageOf(cause)})`, { cause: lineError });
      }
    }
    return values;
  }
}

/** Only `name` is required. Fields that an `Event` does not have are kept. */
function toEvent(sent: unknown, index: number): Event {
  checkValue(`event ${index}`, sent, rules.object);
  const fields = sent as Record<string, unknown>;
  const field = (key: string, rule = idRule, fallback?: unknown): unknown => {
    const value = fields[key] ?? fallback;
    checkValue(`the ${key} of event ${index}`, value, rule);
    return value;
  };
  return {
    ...fields,
    id: String(field('id', idRule, '')) || crypto.randomUUID(),
    name: field('name', rules.text) as string,
    userId: String(field('userId', idRule, '')),
    sessionId: String(field('sessionId', idRule, '')),
    timestamp: new Date(field('timestamp', timeRule, Date.now()) as Scalar),
    payload: field('payload', rules.object, {}) as Event['payload'],
  };
}
