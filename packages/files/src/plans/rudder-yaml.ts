// RudderStack's project files. They are no JSON Schema, so they are joined into the one that its API gives.
import { isRecord, show } from '@synode/core/internal/utils';
import type { Fields } from '@synode/trackers/internal';
import { Problem } from '../problem.ts';
import { type EventRule, fieldsIn, objectsIn, textOf } from './rule.ts';

/** Whether a document is a file of such a project. */
export const isRudderFile = (document: unknown): document is Fields =>
  isRecord(document) && typeof document.version === 'string' && /^rudder\//i.test(document.version);

/** The rules for `track` calls in all of a project's tracking plans. */
export function rudderRules(files: readonly Fields[]): EventRule[] {
  const project = new Project(files);
  const plans = files.filter(({ kind }) => kind === 'tp' || kind === 'tracking-plan');
  if (plans.length === 0)
    throw new Problem(
      "It has RudderStack's catalogue, but no tracking plan. Pass the project's folder.",
    );
  return plans.flatMap(({ spec }) =>
    objectsIn(fieldsIn(spec).rules, 'rules').flatMap((rule) => project.ruleOf(rule)),
  );
}

/** Version 0.1 has its keys in camel case, and version 1 in snake case. */
function camelCased(fields: unknown): Fields {
  const entries = Object.entries(fieldsIn(fields));
  return Object.fromEntries(
    entries.map(([key, value]) => [
      key.replace(/_(.)/g, (_, it: string) => it.toUpperCase()),
      value,
    ]),
  );
}

/** The id at the end of `#/events/group/id` or `#event:id`. */
const idIn = (reference: unknown): string =>
  (textOf(reference) ?? '').replace(/^#(?:\/.*\/|[^:]*:)/, '');

class Project {
  readonly #items = new Map<string, Fields>();
  /** The custom types that rules have used. A type may contain itself. */
  readonly #definitions: Fields = {};

  constructor(files: readonly Fields[]) {
    for (const { spec } of files) {
      for (const list of ['events', 'properties', 'types']) {
        for (const item of objectsIn(fieldsIn(spec)[list], list))
          this.#items.set(`${list}/${idIn(item.id)}`, item);
      }
    }
  }

  ruleOf(rule: Fields): EventRule[] {
    if (rule.includes !== undefined)
      throw new Problem(
        "A rule's includes is not supported. Use the plan's JSON, from RudderStack's API.",
      );
    const settings = fieldsIn(rule.event);
    const event = this.#find('events', settings.$ref ?? rule.event);
    if ((event.event_type ?? 'track') !== 'track') return [];
    const isOpen = (settings.allow_unplanned ?? rule.additional_properties) === true;
    const schema = {
      ...this.#objectOf(rule),
      type: 'object',
      unevaluatedProperties: isOpen,
      $defs: this.#definitions,
    };
    return [{ name: this.#nameOf(event), schema, document: schema }];
  }

  #find(list: string, reference: unknown): Fields {
    const item = this.#items.get(`${list}/${idIn(reference)}`);
    if (item) return item;
    throw new Problem(
      `It refers to ${show(reference)}, which is in none of its ${list} files. Pass the folder that has them all.`,
    );
  }

  #nameOf({ name, id }: Fields): string {
    const text = textOf(name);
    if (text === undefined) throw new Problem(`${show(id)} has no name. Fix the plan.`);
    return text;
  }

  /** The properties and variants of a rule, a custom type, a case or a nested property. */
  #objectOf({ properties, variants }: Fields): Fields {
    const uses = objectsIn(properties, 'properties').map((use) => {
      const property = this.#find('properties', use.$ref ?? use.property);
      return {
        name: this.#nameOf(property),
        schema: this.#propertyOf(property, camelCased(use)),
        use,
      };
    });
    const conditions = objectsIn(variants, 'variants').flatMap((variant) =>
      this.#conditionsOf(variant),
    );
    return {
      properties: Object.fromEntries(uses.map(({ name, schema }) => [name, schema])),
      required: uses.filter(({ use }) => use.required === true).map(({ name }) => name),
      ...(conditions.length > 0 && { allOf: conditions }),
    };
  }

  #conditionsOf({ discriminator, cases, default: otherwise }: Fields): Fields[] {
    const name = this.#nameOf(this.#find('properties', discriminator));
    const when = (value: Fields): Fields => ({ properties: { [name]: value }, required: [name] });
    const listed = objectsIn(cases, 'cases');
    const conditions = listed.map((one) => ({
      if: when({ enum: [one.match].flat() }),
      then: this.#objectOf(one),
    }));
    const rest = isRecord(otherwise) ? otherwise : { properties: otherwise };
    return [
      ...conditions,
      {
        if: when({ not: { enum: listed.flatMap(({ match }) => match) } }),
        then: this.#objectOf(rest),
      },
    ];
  }

  #propertyOf(property: Fields, use: Fields): Fields {
    const schema = this.#valueOf(property);
    if (use.properties === undefined) return schema;
    const nested = { ...this.#objectOf(use), additionalProperties: use.additionalProperties };
    return isRecord(schema.items)
      ? { ...schema, items: { ...schema.items, ...nested } }
      : { ...schema, ...nested };
  }

  /** A property's or a custom type's own type and limits. */
  #valueOf(item: Fields): Fields {
    const { type, types, config, propConfig, ...rest } = camelCased(item);
    const { itemType, itemTypes, ...limits } = camelCased(config ?? propConfig);
    const items = rest.itemTypes ?? rest.itemType ?? itemTypes ?? itemType;
    return {
      ...limits,
      ...this.#typeOf(types ?? type),
      ...(items !== undefined && { items: this.#typeOf(items) }),
    };
  }

  #typeOf(given: unknown): Fields {
    if (given === undefined) return {};
    // A bare `null` in YAML is the value, where its name was meant.
    const names = [given]
      .flat()
      .flatMap((one) => (textOf(one) ?? show(one)).split(',').map((name) => name.trim()));
    const [custom] = names.filter((name) => name.startsWith('#'));
    if (custom === undefined) return { type: names };
    if (names.length > 1) return { anyOf: names.map((name) => this.#typeOf(name)) };
    const key = `type-${idIn(custom)}`;
    if (!(key in this.#definitions)) {
      const type = this.#find('types', custom);
      this.#definitions[key] = true;
      this.#definitions[key] = {
        ...this.#valueOf(type),
        ...(type.properties !== undefined && this.#objectOf(type)),
      };
    }
    return { $ref: `#/$defs/${encodeURIComponent(key)}` };
  }
}
