import { isRecord } from '@synode/core/internal/utils';
import { checkDepth } from '../text/parse-json.ts';

/** A document, or a schema in it that has an `$id`. */
interface Scope {
  readonly root: object;
  readonly base: string;
  readonly outer: Scope | undefined;
  /** Up to draft 7, and in Iglu, the keywords beside a `$ref` count for nothing. */
  readonly isOldDraft: boolean;
}

/** Never fetched. It only gives relative ids and paths something to be relative to. */
const BASE = 'file:///plan/';

const resolved = (reference: string, base: string): string | undefined =>
  URL.canParse(reference, base) ? new URL(reference, base).href.replace(/#$/, '') : undefined;

/** The documents that a `$ref` may point into. */
export class References {
  readonly #scopes = new Map<object, Scope>();
  readonly #byUri = new Map<string, object>();
  #unnamed = 0;

  /** `path` is the file's, in its folder. */
  add(document: unknown, path = `unnamed-${this.#unnamed++}`): void {
    if (!isRecord(document)) return;
    const base =
      BASE +
      path
        .split('/')
        .map((part) => encodeURIComponent(part))
        .join('/');
    this.#byUri.set(new URL(base).href, document);
    const isOldDraft =
      typeof document.$schema === 'string' && /draft-0\d|iglucentral/.test(document.$schema);
    this.#index(document, { root: document, base, outer: undefined, isOldDraft }, 1);
  }

  isOldDraft(schema: object): boolean {
    return this.#scopes.get(schema)?.isOldDraft ?? false;
  }

  /** What a `$ref` in `from` points to. A pointer may also start at `unwrapped`, a schema inside an envelope. */
  find(reference: string, from: object, unwrapped: unknown): unknown {
    const [, address = '', fragment = ''] = /^([^#]*)#?([^]*)$/.exec(reference) ?? [];
    const isPointer = fragment === '' || fragment.startsWith('/');
    for (let scope = this.#scopes.get(from); scope; scope = scope.outer) {
      const named = this.#byUri.get(resolved(isPointer ? address : reference, scope.base) ?? '');
      const found = isPointer ? atPointer(address === '' ? scope.root : named, fragment) : named;
      if (found !== undefined) return found;
    }
    return address === '' && isPointer ? atPointer(unwrapped, fragment) : undefined;
  }

  #index(value: unknown, outer: Scope, depth: number): void {
    if (typeof value !== 'object' || value === null || this.#scopes.has(value)) return;
    checkDepth(depth);
    let scope = outer;
    // Segment and Avo put an `id` of their own on each property, so only a root's or an anchor counts.
    const { $id, id, $anchor } = value as Record<string, unknown>;
    const oldId = typeof id === 'string' && (depth === 1 || id.startsWith('#')) ? id : undefined;
    for (const name of [$id ?? oldId, typeof $anchor === 'string' && `#${$anchor}`]) {
      const uri = typeof name === 'string' ? resolved(name, scope.base) : undefined;
      if (uri === undefined) continue;
      if (!this.#byUri.has(uri)) this.#byUri.set(uri, value);
      if (!uri.includes('#')) scope = { ...outer, root: value, base: uri, outer };
    }
    this.#scopes.set(value, scope);
    for (const inner of Object.values(value)) this.#index(inner, scope, depth + 1);
  }
}

function atPointer(root: unknown, pointer: string): unknown {
  let value = root;
  for (const part of pointer.split('/').slice(1)) {
    const key = keyOf(part);
    if (typeof value !== 'object' || value === null || !Object.hasOwn(value, key)) return undefined;
    value = Reflect.get(value, key);
  }
  return value;
}

/** The key that a part of a JSON pointer in a URI stands for. */
export function keyOf(part: string): string {
  let text = part;
  try {
    text = decodeURIComponent(part);
  } catch {
    // A percent sign that was not escaped stands for itself.
  }
  return text.replaceAll('~1', '/').replaceAll('~0', '~');
}
