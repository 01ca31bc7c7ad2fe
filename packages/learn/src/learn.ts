import { checkOptions, rules, SynodeError, warn } from '@synode/core/internal/diagnostics';
import { formatCount, show } from '@synode/core/internal/utils';
import { type Events, readLog } from './log/read-log.ts';
import { learnTraffic } from './log/traffic.ts';
import { learnPaths } from './paths/learn-paths.ts';
import { learnPayloads } from './payloads/learn-payloads.ts';
import { looksPrivate } from './privacy/sensitive.ts';
import { isSensitiveText, isUrl } from './privacy/urls.ts';
import { type LearnResult, writeModule } from './write/write-module.ts';

const NAME = 'learn';
const MAX_NAMES = 1000;
const EXTRA_STATES = 100;

/** The options of `learn`. */
export interface LearnOptions {
  /** A text value or a key is kept only if so many users had it. The default is 10. */
  minUsers?: number;
  /**
   * The most states that the machine may have. Fewer give a shorter source, and paths that are less
   * like the log's. The default is 100 more than the number of event names.
   */
  maxStates?: number;
}

/**
 * Learns a journey, schemas and traffic from real events, and writes them as a TypeScript module.
 * Ids, rare texts and what looks personal or secret are replaced by made-up values. Event names are
 * kept. The same events give the same source.
 *
 * @example
 * ```ts
 * import { writeFileSync } from 'node:fs';
 * import { collect } from '@synode/core';
 * import { shop } from '@synode/fixtures';
 * import { learn } from '@synode/learn';
 *
 * const log = collect(shop.journeys, { users: 500, seed: 1 });
 * const { journey, traffic, source } = learn(log);
 * writeFileSync('learned.ts', source);
 * console.log(collect(journey, { users: 100, seed: 1, traffic }).length);
 * ```
 */
export function learn(events: Events, options: LearnOptions = {}): LearnResult {
  checkOptions(NAME, options, { minUsers: rules.integer(1), maxStates: rules.integer(1) });
  const log = readLog(events, NAME);
  const { traces, names } = log;
  const { minUsers = 10, maxStates = names.size + EXTRA_STATES } = options;
  checkUsers(traces.length, minUsers);
  checkNames([...names.keys()]);

  const model = {
    paths: learnPaths(log, { minUsers, maxStates }),
    payloads: learnPayloads(log, minUsers),
    traffic: learnTraffic(traces),
  };
  return writeModule(model, [
    `Learned by Synode from ${formatCount(log.events)} events of ${formatCount(traces.length)} users. You can edit this file.`,
    `Ids, personal data, secrets and texts that fewer than ${minUsers} users had are replaced by made-up ones.`,
    'Event names are kept. Read the file before you share it.',
  ]);
}

function checkUsers(users: number, minUsers: number): void {
  if (users >= minUsers) return;
  throw new SynodeError(
    `${NAME}: the log has ${users === 1 ? '1 user' : `${formatCount(users)} users`}, and minUsers is ${minUsers}. ` +
      'Export more users, or check that userId is read from the right field. ' +
      'A lower minUsers also works, but keeps values that fewer users had.',
  );
}

function checkNames(all: readonly string[]): void {
  if (all.length > MAX_NAMES) {
    throw new SynodeError(
      `${NAME}: the log has ${formatCount(all.length)} event names, and the limit is ${formatCount(MAX_NAMES)}. ` +
        `The rarest are ${all
          .slice(-3)
          .map((name) => show(name, 60))
          .join(', ')}. ` +
        'If names hold ids or URLs, move those into the payload. If they come from the wrong field, ' +
        "name the right one, as in readEvents(path, { fields: { name: 'your_column' } }).",
    );
  }
  if (all.includes('')) {
    throw new SynodeError(
      `${NAME}: some events have an empty name, which a journey cannot send. Name them, or filter them out.`,
    );
  }
  const personal = all.filter(
    (name) =>
      looksPrivate(name) || name.split(' ').some((word) => isUrl(word) && isSensitiveText(word)),
  );
  if (personal.length > 0) {
    warn(
      `${NAME}: names are kept in the source, and ${formatCount(personal.length)} of them may hold an id, personal data or a ` +
        `secret, such as the one that starts with ${show(personal[0]?.slice(0, 10))}. Rename those events first.`,
    );
  }
}
