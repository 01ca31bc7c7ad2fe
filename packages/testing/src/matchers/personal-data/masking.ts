// Keeps personal data out of the text of a failure, which ends up in CI logs.
import { SynodeError } from '@synode/core/internal/diagnostics';
import type { LiveSource } from '@synode/core/internal/events';
import { messageOf } from '@synode/core/internal/utils';
import { Scanner } from '@synode/core/internal/personal-data';
import { knownValueFinder } from './known-values.ts';
import { readOptions } from './options.ts';

/** Enough of a value to recognise it, as in `an***om`. */
export function mask(text: string): string {
  const characters = Array.from(text.trim());
  if (characters.length < 10) return `${characters[0] ?? ''}***`;
  return `${characters.slice(0, 2).join('')}***${characters.slice(-2).join('')}`;
}

/** `text` with each part masked that holds personal data in any form. */
export function maskText(text: string, scanner: Scanner): string {
  const findingsIn = (part: string): string[] =>
    scanner.scan(part).flatMap((one) => (one.kind === 'unreadable' ? [] : one.text));
  const hide = (part: string): string => (findingsIn(part).length > 0 ? mask(part) : part);
  const maskLine = (line: string): string => {
    const found = new Set(findingsIn(line));
    if (found.size === 0) return line;
    for (const one of found) line = line.replaceAll(one, () => mask(one));
    // What is encoded is not in the line as it was found, so ever larger parts are tried.
    return hide(line.replace(/[^\s/]+/g, hide).replace(/\S+/g, hide));
  };
  return text.split('\n').map(maskLine).join('\n');
}

/** A source's error may quote a URL or a body. The new one has no `cause`, which runners print. */
export function maskError(error: unknown, scanner: Scanner): unknown {
  const masked = maskText(messageOf(error), scanner);
  return masked === messageOf(error) ? error : new SynodeError(masked);
}

/** The source, with personal data masked in what it adds to a failure. */
export function maskedSource(source: LiveSource, options: unknown): LiveSource {
  const scanner = (): Scanner => new Scanner(knownValueFinder(readOptions(options).values));
  const rethrow = (error: unknown): never => {
    throw maskError(error, scanner());
  };
  return {
    ...source,
    settle: (timeout) => source.settle(timeout).catch(rethrow),
    explain() {
      try {
        return maskText(source.explain(), scanner());
      } catch (error) {
        return rethrow(error);
      }
    },
  };
}
