// JSON Schemas that are files of their own, Iglu's among them.
import { isRecord } from '@synode/core/internal/utils';
import { TYPES } from '../schema/keywords.ts';
import { type EventRule, fieldsIn, textOf } from './rule.ts';

const EXTENSION = /(?:\.schema)?(?:\.(?:json|ya?ml))?(?:\.gz)?$/i;
const VERSION = String.raw`v?\d+(?:[.-]\d+)*`;
/** A file of such a name is named by its folder. */
const NAMELESS = new RegExp(`^(?:(${VERSION})|latest|current|schema|index)$`, 'i');
const NOT_AN_EVENT = /^(?:\$(?:schema|id|defs|comment)|definitions)$/;
const ABOUT_THE_PLAN = /^(?:version|title|name|description)$/;
const VERSIONED = /^(.+?)(?:[._@-]v(\d+(?:[.-]\d+)*)|[._@-](\d+(?:[.-]\d+)+))$/i;

/** Whether a document says anything of a value. One with only `$defs` serves the others. */
export function isSchemaDocument(document: unknown): boolean {
  const { type, properties, $ref, allOf, anyOf, oneOf, required } = fieldsIn(document);
  const hasType = [type].flat().some((one) => TYPES.some((known) => known === one));
  return (
    hasType ||
    isRecord(properties) ||
    typeof $ref === 'string' ||
    [allOf, anyOf, oneOf, required].some(Array.isArray)
  );
}

/** `path` leads from the plan's folder to the file, and `folder` is the name of the file's own folder. */
export function schemaFileRules(
  document: unknown,
  path: string,
  folder: string,
): EventRule[] | undefined {
  const { self, title, name: given, $id, events, version: stated } = fieldsIn(document);
  const iglu = fieldsIn(self);
  if (typeof iglu.name === 'string') {
    return [
      {
        name: iglu.name,
        schema: document,
        version: textOf(iglu.version),
        owner: textOf(iglu.vendor),
      },
    ];
  }
  const listed = mapRules(events);
  if (listed ?? !isSchemaDocument(document)) return listed ?? mapRules(document);

  // macOS may store an accent in a file's name apart from its letter.
  const parts = path.normalize().split('/');
  const stem = (parts.pop() ?? '').replace(EXTENSION, '');
  const nameless = NAMELESS.exec(stem);
  const [, base = stem, ...suffixes] = VERSIONED.exec(stem) ?? [];
  // `latest` sorts after every number. Wikimedia's `current` is the source of its numbered files, so it counts only alone.
  const inName = nameless
    ? (nameless[1] ?? /^latest$/i.exec(stem)?.[0])
    : (suffixes.find(Boolean) ?? textOf(stated) ?? NAMELESS.exec(parts.at(-1) ?? '')?.[1]);
  const version = inName?.replace(/^v/i, '');
  const own = textOf(title) ?? textOf(given) ?? nameIn(textOf($id));
  const name = !nameless
    ? (own ?? base)
    : parts.join('/') || ((nameless[1] ? undefined : own) ?? folder.normalize());
  return [{ name, schema: withoutEnvelope(document), version }];
}

/** Segment's and RudderStack's editors show the schema of a whole message. */
function withoutEnvelope(document: unknown): unknown {
  const fields = fieldsIn(fieldsIn(document).properties);
  const isEnvelope = Object.keys(fields).every((key) =>
    /^(?:properties|context|traits)$/.test(key),
  );
  return isEnvelope && isSchemaDocument(fields.properties) ? fields.properties : document;
}

/** The last part of an `$id` that is no version. */
function nameIn(id = ''): string | undefined {
  const parts = id
    .replace(/^\w+:\/\/[^/]*|#.*$/g, '')
    .split(/[/:]/)
    .map((part) => part.replace(EXTENSION, ''));
  return parts.findLast((part) => part !== '' && !NAMELESS.test(part))?.replace(VERSIONED, '$1');
}

/** An object with a schema for each name, as Synode's own maps are. A name with nothing after it allows any payload. */
function mapRules(document: unknown): EventRule[] | undefined {
  const entries = Object.entries(fieldsIn(document)).filter(
    ([key, value]) => !(NOT_AN_EVENT.test(key) || (ABOUT_THE_PLAN.test(key) && !isRecord(value))),
  );
  const schemas = entries.map(([, schema]) => schema ?? {});
  if (!schemas.every(isRecord) || !schemas.some(isSchemaDocument)) return undefined;
  return entries.map(([name], index) => ({ name, schema: schemas[index] }));
}
