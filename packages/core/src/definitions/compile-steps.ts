import { checkOptions } from '../diagnostics/check-options.ts';
import { LIMITS } from '../diagnostics/limits.ts';
import { type Rule, rules } from '../diagnostics/rules.ts';
import { SynodeError } from '../synode-error.ts';
import { show } from '../utils/format.ts';
import { isPlainObject, isRecord } from '../utils/guards.ts';
import { compileStates, type Machine } from './compile-states.ts';
import type { CompiledBranch, CompiledEvent, CompiledStep } from './compiled.ts';
import { checkWeights, compileOdds, counts, oddsRule, spans, weightRule } from './ranges.ts';
import type { Step } from './step.ts';

type AnyStep = Step<unknown, unknown, unknown, unknown>;
type Option = Extract<AnyStep, { branch: unknown }>['branch'][number];

/** Where a list of steps is. */
interface Place {
  readonly journey: string;
  readonly path: string;
  readonly depth: number;
}

export const nonEmptyList: Rule = rules.custom(
  'an array with at least one item',
  rules.nonEmpty(rules.array).test,
);

const COMMON = {
  dropOff: oddsRule,
  chance: oddsRule,
  repeat: counts.orFunction,
  timeSpan: spans.orFunction,
  identify: rules.boolean,
};
const KINDS = {
  event: {
    event: rules.text,
    payload: rules.either(rules.custom('a plain object', isPlainObject), rules.function),
  },
  steps: { steps: nonEmptyList },
  branch: { branch: nonEmptyList },
  states: {
    start: rules.required(rules.custom("the first state's name", rules.text.test)),
    states: rules.custom(
      'an object with at least one state',
      (value) => isPlainObject(value) && Object.keys(value).length > 0,
    ),
  },
};
const OPTION = { weight: weightRule, steps: rules.required(rules.array) };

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
      `${owner}: a step needs exactly one of event, steps, branch and states, but got ${show(step)}.`,
    );
  }
  checkOptions(owner, step, { ...kind[1], ...COMMON });

  const { timeSpan, identify: identifies = false } = step;
  const [dropOff, chance] = [compileOdds(step.dropOff ?? 0), compileOdds(step.chance ?? 1)];
  const repeat = counts.compile(`${owner}, repeat`, step.repeat ?? 1);
  const wait = timeSpan === undefined ? undefined : spans.compile(`${owner}, timeSpan`, timeSpan);
  const base = { label, dropOff, chance, repeat, wait, identifies };
  const inside = { journey, path: `${path}.`, depth: depth + 1 };
  if (kind[0] === 'steps') {
    return { kind: 'group', ...base, steps: compileSteps(given.steps as AnyStep[], inside) };
  }
  if (kind[0] === 'branch') {
    return { kind: 'branch', ...base, options: compileOptions(given.branch as Option[], inside) };
  }
  if (kind[0] === 'states') {
    const machine = compileStates(step as Machine, journey, path, (steps, at) =>
      compileSteps(steps, { ...inside, path: `${at}.` }),
    );
    return { kind: 'machine', ...base, ...machine };
  }
  const { event: name, payload: made = {} } = given as { event: string; payload?: object };
  const payload = typeof made === 'function' ? (made as CompiledEvent['payload']) : () => made;
  // No spread: V8 would keep these fields outside the object, and each event reads them.
  return { kind: 'event', label, dropOff, chance, repeat, wait, identifies, name, payload };
}

function compileOptions(branch: readonly Option[], place: Place): CompiledBranch['options'] {
  const options = Array.from(branch, (option, index) => {
    const path = `${place.path}branch[${index}]`;
    checkOptions(`${place.journey}, ${path}`, option, OPTION);
    const steps = compileSteps(option.steps, { ...place, path: `${path}.` });
    return { weight: compileOdds(option.weight ?? 1), steps };
  });
  checkWeights(`${place.journey}, ${place.path}branch`, options);
  return options;
}
