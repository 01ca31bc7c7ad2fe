import {
  anyString,
  type Bounds,
  fullRecord,
  oneOf,
  plainSpec,
  required,
  type Schema,
  type Spec,
  type SpecOf,
  type StringSpec,
} from './spec.ts';

interface Check {
  kind: string;
  value: string | number | bigint;
  regex: RegExp;
  version?: string;
}

type Limit = { value: number } | null | undefined;
type Child = 'innerType' | 'schema' | 'type' | 'keyType' | 'valueType' | 'catchall';

/** Every field that we read of a Zod 3 definition. Each type has its own few. */
export interface Zod3Def extends Record<Child | 'left' | 'right' | 'in' | 'out', Schema> {
  typeName: string;
  checks: Check[];
  value: unknown;
  values: Record<string, unknown>;
  items: Schema[];
  options: Schema[];
  unknownKeys: string;
  minLength: Limit;
  maxLength: Limit;
  exactLength: Limit;
  minSize: Limit;
  maxSize: Limit;
  shape(): Record<string, Schema>;
  getter(): Schema;
}

/** The spec of a Zod 3 definition. `specOf` reads the schemas inside it. */
export function readZod3(def: Zod3Def, specOf: SpecOf): Spec {
  const type = def.typeName.slice('Zod'.length).toLowerCase();
  switch (type) {
    case 'string':
      return readString(def.checks);
    case 'number':
    case 'bigint':
    case 'date': {
      const whole = def.checks.some(({ kind }) => kind === 'int') ? 1 : undefined;
      const step = valuesOf(def.checks, 'multipleOf')[0] ?? whole;
      return { kind: type, ...boundsOf(def.checks, -Infinity), step };
    }
    case 'literal':
      return oneOf([def.value]);
    case 'enum':
      return oneOf(Object.values(def.values));
    case 'nativeenum': {
      // A numeric enum also maps its numbers back to their names.
      const isName = (value: unknown): boolean => typeof def.values[String(value)] === 'number';
      return oneOf(Object.values(def.values).filter((value) => !isName(value)));
    }
    case 'object': {
      const open = def.unknownKeys === 'passthrough' || specOf(def.catchall).kind !== 'values';
      return { kind: 'object', fields: def.shape(), open };
    }
    case 'array': {
      const size = sizeOf(def.exactLength ?? def.minLength, def.exactLength ?? def.maxLength);
      return { kind: 'array', item: def.type, ...size };
    }
    case 'set':
      return { kind: 'set', item: def.valueType, ...sizeOf(def.minSize, def.maxSize) };
    case 'record':
    case 'map': {
      const full = type === 'record' && fullRecord(def.keyType, def.valueType, specOf);
      return full || { kind: type, key: def.keyType, value: def.valueType, min: 0, max: Infinity };
    }
    case 'tuple':
      return { kind: 'tuple', items: def.items };
    case 'union':
    case 'discriminatedunion':
      return { kind: 'union', members: def.options };
    case 'intersection':
      return { kind: 'intersection', members: [def.left, def.right] };
    case 'pipeline':
      return { kind: 'pipe', members: [def.in, def.out] };
    case 'optional':
    case 'nullable':
      return { kind: type, inner: def.innerType };
    case 'catch':
      // It accepts anything, so values are validated against the inner schema.
      return { kind: 'union', members: [def.innerType] };
    case 'default':
      return required(specOf(def.innerType), specOf);
    case 'readonly':
      return specOf(def.innerType);
    case 'branded':
      return specOf(def.type);
    case 'effects':
      return specOf(def.schema);
    case 'lazy':
      return specOf(def.getter());
    default:
      return plainSpec(type);
  }
}

function readString(checks: Check[]): StringSpec {
  const spec = { ...anyString(), ...boundsOf(checks, 0) };
  for (const check of checks) {
    const { kind, value, version = 'v4' } = check;
    if (kind === 'startsWith') spec.prefix = String(value);
    else if (kind === 'endsWith') spec.suffix = String(value);
    else if (kind === 'includes') spec.infix += String(value);
    else if (kind === 'ip' || kind === 'cidr') spec.formats.push({ format: kind + version });
    else if (!/^(min|max|length|trim|to\w+Case)$/.test(kind)) {
      spec.formats.push({ ...check, format: kind, pattern: check.regex });
    }
  }
  return spec;
}

function valuesOf(checks: Check[], ...kinds: string[]): number[] {
  return checks.filter(({ kind }) => kinds.includes(kind)).map(({ value }) => Number(value));
}

function boundsOf(checks: Check[], floor: number): Bounds {
  return {
    min: Math.max(floor, ...valuesOf(checks, 'min', 'length')),
    max: Math.min(...valuesOf(checks, 'max', 'length')),
  };
}

function sizeOf(min: Limit, max: Limit): Bounds {
  return { min: min?.value ?? 0, max: max?.value ?? Infinity };
}
