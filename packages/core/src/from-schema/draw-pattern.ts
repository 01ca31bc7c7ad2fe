import { type AST, RegExpParser } from '@eslint-community/regexpp';
import type { Draw } from './draw.ts';
import { checkCount } from './size-limit.ts';

/** How far past its minimum a quantifier goes. */
const EXTRA_REPEATS = 8;

const trees = new WeakMap<RegExp, AST.Pattern>();
const alphabets = new WeakMap<AST.Node, { usual: string[]; all: string[] }>();

/** Text that is likely to match. Lookarounds are left to the schema's check and another draw. */
export function drawPattern(pattern: RegExp, draw: Draw, minLength = 0): string {
  const { random } = draw;
  const tree = trees.get(pattern) ?? new RegExpParser().parseLiteral(String(pattern)).pattern;
  trees.set(pattern, tree);
  const captures = new Map<AST.Node, string>();
  // Random repeats seldom reach a long minimum, so every other attempt repeats until it does.
  const fillTo = draw.attempt % 2 === 1 ? minLength : 0;
  let text = '';

  /** `repeats` is how often the quantifiers around `node` require it. */
  function write(node: AST.Pattern | AST.Element, repeats: number): void {
    const start = text.length;
    checkCount(Math.max(repeats, start, minLength), 'characters from its pattern', draw);
    switch (node.type) {
      case 'Pattern':
      case 'Group':
      case 'CapturingGroup':
        for (const element of random.pick(node.alternatives).elements) write(element, repeats);
        captures.set(node, text.slice(start));
        break;
      case 'Quantifier': {
        const most = Math.min(node.max, node.min + (fillTo ? 0 : minLength) + EXTRA_REPEATS);
        let count = random.int(node.min, most);
        for (let done = 0; done < count; done++) write(node.element, repeats * (node.min || 1));
        for (; text.length < fillTo && count < Math.min(node.max, fillTo); count++) {
          write(node.element, repeats);
        }
        break;
      }
      case 'Backreference':
        for (const group of [node.resolved].flat()) text += captures.get(group) ?? '';
        break;
      case 'Character':
        text += String.fromCodePoint(node.value);
        break;
      case 'Assertion':
        break;
      default: {
        const alphabet = alphabets.get(node) ?? alphabetOf(node.raw, pattern.flags);
        alphabets.set(node, alphabet);
        text += random.pick(draw.wide ? alphabet.all : alphabet.usual);
      }
    }
  }

  write(tree, 1);
  return text;
}

/** Whether the pattern has a `^`, and a `$`, that is neither escaped nor in a class. */
export function anchorsOf({ source }: RegExp): { start: boolean; end: boolean } {
  const bare = source.replace(/\\.|\[(?:\\.|[^\\\]])*\]/g, '');
  return { start: bare.includes('^'), end: bare.includes('$') };
}

/** Characters that a class matches: printable ASCII if any does, else the first few there are. */
function alphabetOf(source: string, flags: string): { usual: string[]; all: string[] } {
  const pattern = new RegExp(`^${source}$`, flags.replace(/[gym]/g, ''));
  const within = (from: number, to: number, limit: number): string[] => {
    const found = [];
    for (let code = from; code <= to && found.length < limit; code++) {
      if (pattern.test(String.fromCodePoint(code))) found.push(String.fromCodePoint(code));
    }
    return found;
  };
  const ascii = within(0x20, 0x7e, Infinity);
  const all = ascii.length > 0 ? ascii : within(0, 0x2ffff, 32);
  if (all.length === 0) all.push('');
  // A class as broad as `.` or `\S` reads better without punctuation.
  return { usual: all.length > 80 ? all.filter((it) => /[a-z\d]/i.test(it)) : all, all };
}
