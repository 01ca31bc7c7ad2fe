const IN_A_THIRD_PARTY = /^(\S*\/)?node_modules\/(?!(\S*\/)?@?synode\/)/;

/**
 * The errors in `tsc --pretty false` output that lie in the project's files or in Synode's.
 * Some runners' own types fail on some TypeScript versions; a clash with ours shows in ours too.
 */
export function ownTypeErrors(output: string): string[] {
  return output.split('\n').filter((line) => /error TS/.test(line) && !IN_A_THIRD_PARTY.test(line));
}
