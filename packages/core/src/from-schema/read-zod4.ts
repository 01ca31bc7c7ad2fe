import {
  anyString,
  type Bounds,
  type Format,
  fullRecord,
  oneOf,
  plainSpec,
  required,
  type Schema,
  type Spec,
  type SpecOf,
  type StringSpec,
} from './spec.ts';

interface Check extends Partial<Format> {
  check?: string;
  value?: number | bigint | Date;
  minimum?: number;
  maximum?: number;
  length?: number;
  size?: number;
  prefix?: string;
  suffix?: string;
  includes?: string;
}

type Child = 'innerType' | 'element' | 'keyType' | 'valueType' | 'left' | 'right' | 'in' | 'out';

/** Every field that we read of a Zod 4 definition. Each type has its own few. */
interface Def extends Check, Record<Child, Zod4Schema> {
  type: string;
  checks?: { _zod: { def: Check } }[];
  shape: Record<string, Schema>;
  catchall?: Zod4Schema;
  partial?: boolean;
  items: Schema[];
  options: Schema[];
  parts: unknown[];
  getter(): Schema;
}

export interface Zod4Schema extends Schema {
  _zod: { def: Def; values?: Set<unknown> };
}

/** The spec of a Zod 4 schema. `specOf` reads the schemas inside it. */
export function readZod4(schema: Zod4Schema, specOf: SpecOf): Spec {
  const { def, values = [] } = schema._zod;
  const { type } = def;
  // A schema such as `z.email()` or `z.int()` is its own first check.
  const checks = [def, ...(def.checks ?? []).map(({ _zod }) => _zod.def)];
  switch (type) {
    case 'string':
      return readString(checks);
    case 'number':
    case 'bigint':
    case 'date': {
      const named = (name: string): number[] =>
        checks.filter(({ check }) => check === name).map(({ value }) => Number(value));
      const whole = checks.some(({ format }) => format?.includes('int')) ? 1 : undefined;
      const [min, max] = [Math.max(...named('greater_than')), Math.min(...named('less_than'))];
      return { kind: type, min, max, step: named('multiple_of')[0] ?? whole };
    }
    case 'literal':
    case 'enum':
      return oneOf(values);
    case 'object': {
      const open = (def.catchall?._zod.def.type ?? 'never') !== 'never';
      return { kind: 'object', fields: def.shape, open };
    }
    case 'array':
      return { kind: 'array', item: def.element, ...sizeOf(checks) };
    case 'set':
      return { kind: 'set', item: def.valueType, ...sizeOf(checks) };
    case 'record':
    case 'map': {
      const full =
        type === 'record' && !def.partial && fullRecord(def.keyType, def.valueType, specOf);
      return full || { kind: type, key: def.keyType, value: def.valueType, ...sizeOf(checks) };
    }
    case 'tuple':
      return { kind: 'tuple', items: def.items };
    case 'template_literal':
      return { kind: 'template', parts: def.parts };
    case 'union':
      return { kind: 'union', members: def.options };
    case 'intersection':
      return { kind: 'intersection', members: [def.left, def.right] };
    case 'pipe':
      if (def.in._zod.def.type === 'transform') return specOf(def.out);
      if (def.out._zod.def.type === 'transform') return specOf(def.in);
      return { kind: 'pipe', members: [def.in, def.out] };
    case 'optional':
    case 'nullable':
      return { kind: type, inner: def.innerType };
    case 'catch':
      // It accepts anything, so values are validated against the inner schema.
      return { kind: 'union', members: [def.innerType] };
    case 'default':
    case 'prefault':
    case 'nonoptional':
      return required(specOf(def.innerType), specOf);
    case 'readonly':
    case 'success':
      return specOf(def.innerType);
    case 'lazy':
      return specOf(def.getter());
    default:
      return plainSpec(type);
  }
}

function readString(checks: Check[]): StringSpec {
  const spec = { ...anyString(), ...sizeOf(checks) };
  for (const check of checks) {
    const { format, prefix, suffix, includes } = check;
    if (prefix !== undefined) spec.prefix = prefix;
    else if (suffix !== undefined) spec.suffix = suffix;
    else if (includes !== undefined) spec.infix += includes;
    else if (format === 'uppercase') spec.upperCase = true;
    else if (format && format !== 'lowercase') spec.formats.push({ ...check, format });
  }
  return spec;
}

function sizeOf(checks: Check[]): Bounds {
  const limits = checks.filter(({ check = '' }) => /length|size/.test(check));
  return {
    min: Math.max(0, ...limits.map((it) => it.minimum ?? it.length ?? it.size ?? 0)),
    max: Math.min(...limits.map((it) => it.maximum ?? it.length ?? it.size ?? Infinity)),
  };
}
