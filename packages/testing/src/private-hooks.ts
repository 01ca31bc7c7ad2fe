// This package's reads of other tools' private state. docs/architecture.md lists them.
import { privateHookMessage, SynodeError } from '@synode/core/internal/diagnostics';

/**
 * What an asymmetric matcher was made from, such as the object given to `expect.objectContaining`,
 * and whether it is the `expect.not` form. A custom matcher may have none.
 */
export function sampleOf(matcher: object): { sample: unknown; isInverse: boolean } | undefined {
  const { sample, inverse = false } = matcher as { sample?: unknown; inverse?: boolean };
  if ('sample' in matcher) return { sample, isInverse: inverse };
  // Without its keys, a field that is looked for in the wrong place would pass under `.not`.
  if ((matcher as { toString?: () => string }).toString?.() !== 'ObjectContaining')
    return undefined;
  const effect = 'Synode cannot tell which fields expect.objectContaining asks for';
  throw new SynodeError(
    privateHookMessage('the test runner', "an asymmetric matcher's sample", effect),
  );
}
