import { detect, type DetectedKind } from './detectors.ts';
import {
  isUnreadable,
  parseParameters,
  parseStructure,
  textsInBase64,
  unescapeText,
  unwrapBase64,
} from './encodings.ts';
import { type Path, pathOf, type Place, walk } from './walk.ts';

/** Each layer of encoding is read again, so without a limit the time would be quadratic. */
const MAX_LAYERS = 16;

const UUID = /^[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}$/;

/** One of the given values, in one of its forms. */
export interface KnownValue {
  readonly index: number;
  readonly text: string;
  /** Such as `'SHA-256'` or `'base64'`. Nothing for the value itself. */
  readonly form?: string;
}

/** Returns each of the given values that a text holds. */
export type KnownValueFinder = (text: string) => KnownValue[];

/** Personal data, or data that could not be read, and where it is. */
export interface Finding {
  readonly kind: DetectedKind | 'value' | 'unreadable';
  /** Decoded. For a given value it is that value, in whatever form it was found. */
  readonly text: string;
  /** Which of the given values it is. */
  readonly valueIndex?: number;
  /** It goes on into JSON, forms and URLs that a string holds. */
  readonly path: Path;
  /** Whether it is in the last key of the path, and not in the value there. */
  readonly isKey: boolean;
  /** What had to be undone, outermost first, as in `['base64', 'SHA-256']`. */
  readonly encodings: readonly string[];
}

interface Position {
  readonly place: Place;
  readonly isKey: boolean;
  readonly encodings: readonly string[];
  readonly layers: number;
}

const ROOT: Position = { place: undefined, isKey: false, encodings: [], layers: 0 };

/** Finds personal data in any value, through the encodings that its strings have. */
export class Scanner {
  readonly #findKnown: KnownValueFinder | undefined;
  /** Events repeat their keys, so each is read once. */
  readonly #cleanKeys = new Set<string>();
  #found: Finding[] = [];

  /** With `findKnown`, it also looks for given values. */
  constructor(findKnown?: KnownValueFinder) {
    this.#findKnown = findKnown;
  }

  /** All that `value` holds, apart from what is at or below a path that `skips` accepts. */
  scan(value: unknown, skips?: (path: Path) => boolean): Finding[] {
    this.#found = [];
    this.#walk(value, ROOT, skips && ((place) => skips(pathOf(place))));
    return skips ? this.#found.filter(({ path }) => !skips(path)) : this.#found;
  }

  #walk(value: unknown, at: Position, skips?: (place: Place) => boolean): void {
    const { isKey, encodings, layers } = at;
    walk(value, at.place, {
      onText: (text, place) => {
        this.#text(text, { place, isKey, encodings, layers });
      },
      onKey: (key, place) => {
        this.#key(key, place, at);
      },
      skips,
    });
  }

  #key(key: string, place: Place, at: Position): void {
    if (this.#cleanKeys.has(key)) return;
    const before = this.#found.length;
    this.#text(key, { ...at, place, isKey: true });
    if (this.#found.length === before) this.#cleanKeys.add(key);
  }

  #text(text: string, at: Position): void {
    const before = this.#found.length;
    // Only its field's name could make a UUID a token.
    const isPlainId = UUID.test(text) && !/token$/i.test(String(at.place?.key));
    if (!isPlainId && (at.layers >= MAX_LAYERS || !this.#parts(text, at))) this.#plain(text, at);
    if (!this.#findKnown) return;

    // The whole text is searched too, since a value may reach over several parts.
    const inParts = this.#found.slice(before);
    const unescaped = unescapeText(text);
    for (const form of unescaped === text ? [text] : [text, unescaped]) {
      for (const known of this.#findKnown(form)) {
        const isNew = ({ valueIndex, encodings }: Finding): boolean =>
          valueIndex !== known.index || (!!known.form && !encodings.includes(known.form));
        if (!inParts.every(isNew)) continue;
        const where = known.form ? inside(at, known.form) : at;
        inParts.push(
          this.#add({ kind: 'value', text: known.text, valueIndex: known.index }, where),
        );
      }
    }
  }

  /** Reads a text that has a structure or an escape. Returns whether it has. */
  #parts(text: string, at: Position): boolean {
    if (isUnreadable(text)) {
      this.#add({ kind: 'unreadable', text: '' }, at);
      return false;
    }
    const structure = parseStructure(text);
    if (structure) {
      this.#walk(structure, inside(at));
      return true;
    }
    if (text.includes('\n')) {
      for (const line of text.split('\n')) this.#text(line.trimEnd(), inside(at));
      const unwrapped = unwrapBase64(text);
      if (unwrapped !== text) this.#base64(unwrapped, at);
      return true;
    }
    const parameters = parseParameters(text);
    for (const { name, value } of parameters ?? []) {
      if (name === undefined) this.#text(value, inside(at));
      else this.#parameter(unescapeText(name), value, inside(at));
    }
    if (parameters) return true;

    const unescaped = unescapeText(text);
    if (unescaped === text) return false;
    this.#text(unescaped, inside(at, text.includes('%') ? 'URL encoding' : 'escapes'));
    return true;
  }

  #parameter(name: string, value: string, at: Position): void {
    const place = { parent: at.place, key: name };
    this.#key(name, place, at);
    const before = this.#found.length;
    this.#text(value, { ...at, place });
    if (!value.includes('+')) return;

    // A plus sign is a space in a form, and itself in base64 or a phone number that nobody encoded.
    const withPlus = this.#found.splice(before);
    this.#text(value.replaceAll('+', ' '), { ...at, place });
    const withSpace = new Set(this.#found.slice(before).map(({ text }) => text));
    for (const finding of withPlus) {
      if (!withSpace.has(finding.text.slice(finding.text.lastIndexOf('+') + 1))) {
        this.#found.push(finding);
      }
    }
  }

  #plain(text: string, at: Position): void {
    const detections = detect(text, () => (at.isKey ? '' : fieldName(at.place)));
    const holdsKnown = (part: string): boolean => Boolean(this.#findKnown?.(part).length);
    // A given value is reported as that, and not a second time for its form.
    const hasKnown = detections.length > 0 && holdsKnown(text);
    for (const one of detections) if (!hasKnown || !holdsKnown(one.text)) this.#add(one, at);
    if (at.layers < MAX_LAYERS) this.#base64(text, at);
  }

  #base64(text: string, at: Position): void {
    for (const decoded of textsInBase64(text)) this.#text(decoded, inside(at, 'base64'));
  }

  #add(what: Pick<Finding, 'kind' | 'text' | 'valueIndex'>, at: Position): Finding {
    const finding = { ...what, path: pathOf(at.place), isKey: at.isKey, encodings: at.encodings };
    this.#found.push(finding);
    return finding;
  }
}

function inside(at: Position, encoding?: string): Position {
  const encodings = encoding ? [...at.encodings, encoding] : at.encodings;
  return { ...at, encodings, layers: at.layers + 1 };
}

/** The last two keys, since `phone.number` says more than `number`. */
function fieldName(place: Place): string {
  const keys: string[] = [];
  for (let at = place, steps = 0; at && keys.length < 2 && steps < 4; at = at.parent, steps++) {
    if (typeof at.key === 'string') keys.unshift(at.key);
  }
  return keys.join(' ');
}
