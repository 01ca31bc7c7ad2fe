import { faultTitlesIn } from '../matchers/explain/fault-groups.ts';
import { textOf } from './text-of.ts';

const FRAMES_COMPARED = 3;

/**
 * A test of whether another error is the same failure as `original`. It must be of the same kind,
 * come from the same place, and say the same apart from the values in it. Otherwise shrinking
 * would slide to an easier failure, such as "found no purchase" in place of "found two".
 */
export function sameFailureAs(original: unknown): (other: unknown) => boolean {
  const origin = originOf(original);
  const words = new Set(wordsOf(original));
  const [fault] = faultTitlesIn(textOf(original));
  return (other) =>
    originOf(other) === origin &&
    (fault === undefined
      ? // Fewer words are fine: a message that lists events gets shorter with the case.
        wordsOf(other).every((word) => words.has(word))
      : faultTitlesIn(textOf(other)).includes(fault));
}

/** The error's name, and the nearest calls in the user's own code. */
function originOf(error: unknown): string {
  const { name, stack } = Object(error) as { name?: unknown; stack?: unknown };
  const frames = (typeof stack === 'string' ? stack : '')
    .split('\n')
    .filter((line) => /^\s+at .*:\d+:\d+\)?$/.test(line))
    // The "async" frames below the first say who was waiting, and that varies between attempts.
    .filter((line, index) => index === 0 || !/^\s+at async /.test(line))
    .filter((line) => !/node_modules|[( ]node:/.test(line));
  return [String(name), ...frames.slice(0, FRAMES_COMPARED)].join('\n');
}

/** The words of the headline, without the values, ids and plurals that change with the case. */
function wordsOf(error: unknown): string[] {
  const [headline = '', ...rest] = textOf(error).split('\n');
  // Jest and Playwright leave the value out of the headline, and no value is another failure.
  const absent = rest.filter((line) => /^Received: (undefined|null|NaN)$/.test(line));
  let text = [headline, ...absent].join(' ').replace(/"[^"]*"|(?<!\w)'[^']*'/g, ' ');
  for (let before = ''; text !== before;) {
    before = text;
    text = text.replace(/\[[^[\]]*\]|\{[^{}]*\}/g, ' ');
  }
  return (text.match(/[\p{L}\d_-]+/gu) ?? [])
    .filter((word) => !/\d/.test(word))
    .map((word) => word.replace(/s$/, ''));
}
