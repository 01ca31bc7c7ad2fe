// JSON Schemas that are files of their own, Iglu's among them.
import { isRecord } from '@synode/core/internal/utils';
import { TYPES } from '../schema/keywords.ts';
import { type EventRule, fieldsIn, textOf } from './rule.ts';

const EXTENSION = /(?:\.schema)?(?:\.(?:json|ya?ml))?(?:\.gz)?$/i;
const VERSION = String.raw`v?\d+(?:[.-]\d+)*`;
/** A file of such a name is named by its folder. */
const NAMELESS = new RegExp(`^(?:(${VERSION})|latest|current|schema|index)$`, 'i');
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
  const { self, title, $id, version: stated } = fieldsIn(document);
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
  if (!isSchemaDocument(document)) return mapRules(document);

  // macOS may store an accent in a file's name apart from its letter.
  const parts = path.normalize().split('/');
  const stem = (parts.pop() ?? '').replace(EXTENSION, '');
  const nameless = NAMELESS.exec(stem);
  const [, base = stem, ...suffixes] = VERSIONED.exec(stem) ?? [];
  // `latest` and `current` repeat one of the numbered files, so they count only where there is none.
  const version = (nameless ? nameless[1] : (suffixes.find(Boolean) ?? textOf(stated)))?.replace(
    /^v/i,
    '',
  );
  const own = textOf(title) ?? nameIn(textOf($id));
  const name = !nameless
    ? (own ?? base)
    : parts.join('/') || ((nameless[1] ? undefined : own) ?? folder.normalize());
  return [{ name, schema: document, version }];
}

/** The last part of an `$id` that is no version. */
function nameIn(id = ''): string | undefined {
  const parts = id
    .replace(/^\w+:\/\/[^/]*|#.*$/g, '')
    .split(/[/:]/)
    .map((part) => part.replace(EXTENSION, ''));
  return parts.findLast((part) => part !== '' && !NAMELESS.test(part))?.replace(VERSIONED, '$1');
}

/** An object with a schema for each name, as Synode's own maps are. */
function mapRules(document: unknown): EventRule[] | undefined {
  const entries = Object.entries(fieldsIn(document)).filter(
    ([key]) => !/^(?:\$(?:schema|id|defs|comment)|definitions)$/.test(key),
  );
  if (
    !entries.every(([, schema]) => isRecord(schema)) ||
    !entries.some(([, schema]) => isSchemaDocument(schema))
  )
    return undefined;
  return entries.map(([name, schema]) => ({ name, schema }));
}
