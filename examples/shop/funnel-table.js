const BAR_WIDTH = 30;

/** A line for each step, with the users who reach it after all the steps before. */
export function funnelTable(events, steps) {
  const depths = new Map();
  for (const { userId, name } of events) {
    const depth = depths.get(userId) ?? 0;
    if (name === steps[depth]) depths.set(userId, depth + 1);
  }

  const line = (step, users, share, bar = '') =>
    `  ${step.padEnd(16)}${users.padStart(6)}${share.padStart(8)}  ${bar}`.trimEnd();
  const rows = steps.map((step, index) => {
    const users = [...depths.values()].filter((depth) => depth > index).length;
    const share = users / depths.size;
    const bar = '█'.repeat(Math.round(share * BAR_WIDTH));
    return line(step, users.toLocaleString('en'), `${(100 * share).toFixed(1)}%`, bar);
  });
  return [line('Step', 'Users', 'Share'), ...rows].join('\n');
}
