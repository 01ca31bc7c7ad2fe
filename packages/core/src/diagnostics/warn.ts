/** Tells the user of something that does not stop the run. */
export function warn(message: string): void {
  console.warn(`Synode: ${message}`);
}

/** An option, the condition under which it does nothing, and the words for that condition. */
export type IgnoredOption<Options> = readonly [
  option: keyof Options & string,
  isIgnored: boolean,
  reason: string,
];

/** Warns of each option that was given and has no effect. `reason` completes "… is ignored". */
export function warnIgnored<Options extends object>(
  owner: string,
  options: Options,
  cases: readonly IgnoredOption<Options>[],
): void {
  for (const [option, isIgnored, reason] of cases) {
    if (isIgnored && options[option] !== undefined)
      warn(`${owner}: ${option} is ignored ${reason}`);
  }
}
