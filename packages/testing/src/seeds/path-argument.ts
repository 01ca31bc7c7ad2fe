// Read once, since a test may change folder. A browser has none.
const cwd = (globalThis as { process?: Partial<NodeJS.Process> }).process?.cwd?.();

/** An absolute path as a command names it, from the folder in which the runner was started. */
export function pathArgument(path: string, folder: string | undefined = cwd): string {
  if (folder === undefined) return path;
  const from = segmentsOf(folder);
  const to = segmentsOf(path);
  let shared = 0;
  while (shared < from.length && from[shared] === to[shared]) shared++;
  const relative = [...from.slice(shared).map(() => '..'), ...to.slice(shared)].join('/');
  return relative.startsWith('-') ? `./${relative}` : relative;
}

function segmentsOf(path: string): string[] {
  return path.split(/[\\/]/).filter(Boolean);
}
