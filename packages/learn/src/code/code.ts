// TypeScript as a tree, and its layout. Text from a log enters the tree only through `quote`.

const WIDTH = 100;
const INDENT = '  ';

/** A part of a module. A list is its parts, one after another. */
export type Code = string | Name | Brackets | Conditional | readonly Code[];

/** A name that must be imported, declared or taken from the context before it is used. */
interface Name {
  readonly name: string;
}

/**
 * By default, items are on one line if they fit, and else on a line each. `'line'` and `'lines'`
 * force either, and with `'fill'` each line has as many as fit.
 */
export type Layout = 'line' | 'lines' | 'fill';

/** Items with commas between them. */
interface Brackets {
  readonly pair: '[]' | '{}' | '<>';
  readonly items: readonly Code[];
  readonly layout?: Layout | undefined;
}

interface Conditional {
  readonly test: Code;
  readonly yes: Code;
  readonly no: Code;
}

const isList = (code: Code): code is readonly Code[] => Array.isArray(code);

const ESCAPES: Readonly<Record<string, string>> = { '\\': '\\\\', "'": "\\'", '\n': '\\n' };

/** A string literal. What an editor would not show as it is, such as a bidi mark, is escaped. */
export function quote(text: string): string {
  const escape = (character: string): string =>
    ESCAPES[character] ?? `\\u{${(character.codePointAt(0) as number).toString(16)}}`;
  return `'${text.replace(/[\\'\p{Cc}\p{Cf}\p{Cs}\p{Zl}\p{Zp}]/gu, escape)}'`;
}

const isIdentifier = (text: string): boolean => /^[a-z_$][\w$]*$/i.test(text);

/** A key in an object literal, where a plain `__proto__` would set the prototype. */
export function keyCode(key: string): string {
  if (key === '__proto__') return `[${quote(key)}]`;
  return isIdentifier(key) ? key : quote(key);
}

/** What reads `key` from the object before it. */
export const memberCode = (key: string): string =>
  isIdentifier(key) ? `.${key}` : `[${quote(key)}]`;

/** The code as what follows `=>`, where a brace would open a block. */
export const arrowBody = (code: Code): Code =>
  typeof code === 'object' && 'pair' in code && code.pair === '{}' ? ['(', code, ')'] : code;

/** Every `Name` in the code. */
export function namesIn(code: Code, names = new Set<string>()): Set<string> {
  if (typeof code === 'string') return names;
  if (!isList(code) && 'name' in code) return names.add(code.name);
  const parts = isList(code) ? code : 'items' in code ? code.items : [code.test, code.yes, code.no];
  for (const part of parts) namesIn(part, names);
  return names;
}

function oneLine(code: Code): string {
  if (typeof code === 'string') return code;
  if (isList(code)) return code.map(oneLine).join('');
  if ('name' in code) return code.name;
  if ('test' in code) return oneLine([code.test, ' ? ', code.yes, ' : ', code.no]);
  if (code.items.length === 0) return code.pair;
  const items = code.items.map(oneLine).join(', ');
  return code.pair === '{}' ? `{ ${items} }` : code.pair.charAt(0) + items + code.pair.charAt(1);
}

/** The code as text that starts at `column` of a line with `indent`, before `after` more characters. */
export function layOut(code: Code, indent = '', column = 0, after = 0): string {
  if (typeof code === 'string') return code;
  if (isList(code)) return layOutParts(code, indent, column, after);
  if ('name' in code) return code.name;
  const line = oneLine(code);
  const fits = column + line.length + after <= WIDTH;
  const inner = indent + INDENT;
  if ('test' in code) {
    if (fits) return line;
    const branch = (part: Code): string => layOut(part, inner + INDENT, inner.length + 2, after);
    return `${oneLine(code.test)}\n${inner}? ${branch(code.yes)}\n${inner}: ${branch(code.no)}`;
  }
  if (code.items.length === 0 || code.layout === 'line' || (fits && code.layout !== 'lines'))
    return line;
  const items = code.items.map((item) => `${layOut(item, inner, inner.length, 1)},`);
  const lines = code.layout === 'fill' ? fill(items, WIDTH - inner.length) : items;
  const body = lines.map((one) => inner + one).join('\n');
  // Type arguments take no comma after the last.
  return `${code.pair.charAt(0)}\n${code.pair === '<>' ? body.slice(0, -1) : body}\n${indent}${code.pair.charAt(1)}`;
}

function layOutParts(
  parts: readonly Code[],
  indent: string,
  column: number,
  after: number,
): string {
  let text = '';
  for (const [index, part] of parts.entries()) {
    const start = text.lastIndexOf('\n');
    const at = start === -1 ? column + text.length : text.length - start - 1;
    // What follows must fit too, up to the next place where it can break.
    const rest = typeof part === 'string' ? '' : oneLine(parts.slice(index + 1));
    const nextBreak = rest.search(/[[{]/);
    text += layOut(part, indent, at, nextBreak === -1 ? rest.length + after : nextBreak + 1);
  }
  return text;
}

function fill(items: readonly string[], width: number): string[] {
  const lines: string[] = [];
  for (const item of items) {
    const last = lines.at(-1);
    if (last === undefined || last.length + item.length >= width) lines.push(item);
    else lines[lines.length - 1] = `${last} ${item}`;
  }
  return lines;
}
