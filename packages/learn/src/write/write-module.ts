import { defineJourney, definePersona, type Journey, type TrafficOptions } from '@synode/core';
import type { ZodType } from 'zod';
import { type Draw, objectOf, toFunction } from '../code/draws.ts';
import {
  call,
  type Expression,
  list,
  literal,
  literals,
  object,
  reference,
  shape,
} from '../code/expression.ts';
import { counted } from '../code/helpers.ts';
import { Module } from '../code/module.ts';
import type { Paths } from '../paths/learn-paths.ts';
import type { Payloads } from '../payloads/learn-payloads.ts';
import { writeMachine, writeSpan } from './machine.ts';

/** What `learn` returns. */
export interface LearnResult {
  /** One state machine with the log's paths, waits, sessions and payloads. */
  readonly journey: Journey;
  /** A Zod schema for each event name. The log passes them, and so do the journey's events. */
  readonly schemas: Record<string, ZodType>;
  /** When users start, by hour and weekday in UTC. Pass it as a run's `traffic`. */
  readonly traffic: TrafficOptions;
  /** A TypeScript module that exports the same `journey`, `schemas` and `traffic`. */
  readonly source: string;
}

/** All that was learned from a log. */
export interface Model {
  readonly paths: Paths;
  readonly payloads: Payloads;
  readonly traffic: { readonly hours: readonly number[]; readonly weekdays: readonly number[] };
}

const JOURNEY_COMMENT = `Where users go next. A state's weights add up to about 100, and a transition with no \`to\` ends.
An event has several states if users go different ways from it, by what they did before.`;

// These infer types from literal definitions, which only the source has.
const toJourney = defineJourney as (definition: object) => Journey;
const toPersona = definePersona as (definition: object) => unknown;

export function writeModule(
  { paths, payloads, traffic }: Model,
  header: readonly string[],
): LearnResult {
  const module = new Module();
  const isCounted = paths.endings !== undefined;
  const { persona, state } = writeLasting(module, payloads, isCounted);
  const machine = writeMachine(module, paths, writePayloads(module, payloads, isCounted));
  const { usual, betweenSessions } = paths.waits;
  const definition = shape(
    {
      id: literal('learned'),
      persona,
      state,
      timeSpan: usual && writeSpan(usual),
      sessionGap: betweenSessions && writeSpan(betweenSessions),
      steps: list([machine], 'lines'),
    },
    'lines',
  );
  const schemas = object(
    Array.from(payloads.byName, ([name, { schema }]) => [name, schema]),
    'lines',
  );
  const weights = shape(
    { hours: literals(traffic.hours), weekdays: literals(traffic.weekdays) },
    'lines',
  );
  return {
    journey: module.export(
      'journey',
      call('defineJourney', toJourney, definition),
      JOURNEY_COMMENT,
    ),
    schemas: module.export(
      'schemas',
      schemas,
      "Each event's payload. Keys that are not listed are allowed.",
    ),
    traffic: module.export(
      'traffic',
      weights,
      'When users start, in UTC: hours from midnight, and weekdays from Sunday.',
    ),
    source: module.print(header),
  };
}

/** Declares what is drawn once for a user or a session, and the type of the context that has it. */
function writeLasting(
  module: Module,
  payloads: Payloads,
  isCounted: boolean,
): { persona: Expression | undefined; state: Expression | undefined } {
  const declare = (
    name: string,
    fields: Payloads['traits'],
    comment: string,
  ): Expression | undefined =>
    fields.length > 0
      ? module.constant(name, toFunction(objectOf(fields), 'UserContext'), comment)
      : undefined;
  const traits = declare('userFields', payloads.traits, 'What stays the same for a user.');
  const state = declare('sessionFields', payloads.state, 'What stays the same for a session.');

  const typeOf = (fields: Expression | undefined): Expression['code'] =>
    fields ? ['ReturnType<typeof ', fields.code, '>'] : 'unknown';
  module.type(
    'EventContext',
    [
      { name: 'Context' },
      {
        pair: '<>',
        items: [typeOf(state), typeOf(traits), ...(isCounted ? ['{ events: number }'] : [])],
      },
    ],
    'What the functions below are given.',
  );

  const counter: Draw = { value: () => ({ events: 0 }), code: '() => ({ events: 0 })' };
  const definition = shape({ id: literal('user'), traits, state: isCounted ? counter : undefined });
  return {
    persona: traits || isCounted ? call('definePersona', toPersona, definition) : undefined,
    state,
  };
}

/** Declares `payloads`, and returns what gives the step for a name. */
function writePayloads(
  module: Module,
  { byName }: Payloads,
  isCounted: boolean,
): (name: string) => Expression {
  const toPayload = (draw: Draw): Expression => {
    const payload = toFunction(draw, 'EventContext');
    return isCounted ? call('counted', counted, payload) : payload;
  };
  const empty = isCounted
    ? module.constant('empty', toPayload(objectOf([])), 'The payload of an event with no fields.')
    : undefined;
  const functions = new Map(
    [...byName].flatMap(([name, { draw }]) => (draw ? [[name, toPayload(draw)]] : [])),
  );
  module.constant('payloads', object(functions, 'lines'), 'What each event carries.');
  return (name) => {
    const payload = functions.get(name);
    return shape({
      event: literal(name),
      payload: payload ? reference(payload, 'payloads', name) : empty,
    });
  };
}
