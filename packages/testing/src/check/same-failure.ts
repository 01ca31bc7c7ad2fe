import { failureTitlesIn } from '../messages/failure-groups.ts';
import { runAssertion, textOf } from './run-assertion.ts';

const FRAMES_COMPARED = 3;

/**
 * A test of whether another error is the same failure as `original`. It must be of the same kind,
 * come from the same place, and say the same apart from the values in it. Otherwise shrinking
 * would move to a different failure, such as "found no purchase" in place of "found two".
 */
export function sameFailureAs(original: unknown): (other: unknown) => boolean {
  const origin = originOf(original);
  const words = new Set(wordsOf(original));
  const [title] = failureTitlesIn(textOf(original));
  return (other) =>
    originOf(other) === origin &&
    (title === undefined
      ? // Fewer words are fine: a message that lists events gets shorter with the case.
        wordsOf(other).every((word) => words.has(word))
      : failureTitlesIn(textOf(other)).includes(title));
}

/** The error's name, and the nearest calls in the user's own code. */
function originOf(error: unknown): string {
  const { name, stack } = Object(error) as { name?: unknown; stack?: unknown };
  const frames = String(stack).match(/^\s+at .*:\d+:\d+\)?$/gm) ?? [];
  // What is below our own call varies between attempts, and says nothing of the failure.
  const ours = frames.findIndex((frame) => frame.includes(runAssertion.name));
  const places = frames
    .slice(0, ours === -1 ? undefined : ours)
    .filter((frame) => !/node_modules|[( ]node:/.test(frame))
    // A function's name reads differently once it has been awaited, so only the place is kept.
    .map((frame) => /([^\s(]+\d)\)?$/.exec(frame)?.[1]);
  return [String(name), ...places.slice(0, FRAMES_COMPARED)].join('\n');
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
