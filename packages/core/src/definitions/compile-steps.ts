import { checkOptions } from '../diagnostics/check-options.ts';
import { LIMITS } from '../diagnostics/limits.ts';
import { type Rule, rules } from '../diagnostics/rules.ts';
import { SynodeError } from '../synode-error.ts';
import { show } from '../utils/format.ts';
import { isPlainObject, isRecord } from '../utils/guards.ts';
import type { CompiledBranch, CompiledEvent, CompiledStep } from './compiled.ts';
import { compileCount, compileSpan, countRule, oddsRule, spanRule } from './ranges.ts';
import type { Step } from './step.ts';

type AnyStep = Step<unknown, unknown>;
type Option = Extract<AnyStep, { branch: unknown }>['branch'][number];

/** Where a list of steps is. */
interface Place {
  readonly journey: string;
  readonly path: string;
  readonly depth: number;
}

export const nonEmptyList: Rule = rules.custom(
  'an array with at least one item',
  (value) => Array.isArray(value) && value.length > 0,
);

const COMMON = { dropOff: oddsRule, chance: oddsRule, repeat: countRule, timeSpan: spanRule };
const KINDS = {
  event: {
    event: rules.text,
    payload: rules.either(rules.custom('a plain object', isPlainObject), rules.function),
  },
  steps: { steps: nonEmptyList },
  branch: { branch: nonEmptyList },
};
const OPTION = {
  weight: rules.either(rules.number(0), rules.function),
  steps: rules.required(rules.array),
};

export function compileSteps(steps: readonly AnyStep[], place: Place): CompiledStep[] {
  if (place.depth > LIMITS.depth) {
    throw new SynodeError(
      `${place.journey}: steps are nested more than ${LIMITS.depth} deep, which is the limit. ` +
        'Flatten them, and check that no step contains itself.',
    );
  }
  return Array.from(steps, (step, index) =>
    compileStep(step, { ...place, path: `${place.path}steps[${index}]` }),
  );
}

function compileStep(step: AnyStep, { journey, path, depth }: Place): CompiledStep {
  const given: Record<string, unknown> = isRecord(step) ? step : {};
  const label = typeof given.event === 'string' ? `${path} (${show(given.event)})` : path;
  const owner = `${journey}, ${label}`;
  const [kind, ...others] = Object.entries(KINDS).filter(([key]) => given[key] !== undefined);
  if (!kind || others.length > 0) {
    throw new SynodeError(
      `${owner}: a step needs exactly one of event, steps and branch, but got ${show(step)}.`,
    );
  }
  checkOptions(owner, step, { ...kind[1], ...COMMON });

  const { dropOff = 0, chance = 1, timeSpan } = step;
  const repeat = compileCount(`${owner}, repeat`, step.repeat);
  const wait = timeSpan === undefined ? undefined : compileSpan(`${owner}, timeSpan`, timeSpan);
  const base = { label, dropOff, chance, repeat, wait };
  const inside = { journey, path: `${path}.`, depth: depth + 1 };
  if (kind[0] === 'steps') {
    return { kind: 'group', ...base, steps: compileSteps(given.steps as AnyStep[], inside) };
  }
  if (kind[0] === 'branch') {
    return { kind: 'branch', ...base, options: compileOptions(given.branch as Option[], inside) };
  }
  const { event: name, payload = {} } = given as { event: string; payload?: object };
  const make =
    typeof payload === 'function' ? (payload as CompiledEvent['payload']) : () => payload;
  // No spread: V8 would keep these fields outside the object, and each event reads them.
  return { kind: 'event', label, dropOff, chance, repeat, wait, name, payload: make };
}

function compileOptions(branch: readonly Option[], place: Place): CompiledBranch['options'] {
  const options = Array.from(branch, (option, index) => {
    const path = `${place.path}branch[${index}]`;
    checkOptions(`${place.journey}, ${path}`, option, OPTION);
    const steps = compileSteps(option.steps, { ...place, path: `${path}.` });
    return { weight: option.weight ?? 1, steps };
  });
  if (options.every(({ weight }) => weight === 0)) {
    throw new SynodeError(
      `${place.journey}, ${place.path}branch: every weight is 0. Give one a weight above 0.`,
    );
  }
  return options;
}
