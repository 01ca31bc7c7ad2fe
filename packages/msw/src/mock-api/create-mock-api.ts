import { checkOptions, checkValue, rules, SynodeError } from '@synode/core/internal/diagnostics';
import { copyDeep, isRecord, nearest, show } from '@synode/core/internal/utils';
import type { HttpHandler } from 'msw';
import { toPath, urlRule } from '../url.ts';
import { resourceHandlers } from './resource-handlers.ts';
import { type Row, Table } from './table.ts';

type Resource = readonly object[] | { readonly rows: readonly object[] };
type Resources = Readonly<Record<string, Resource>>;
type ItemOf<List> = List extends readonly (infer Item)[] ? Item : never;
type RowOf<R> = ItemOf<R extends { readonly rows: infer Rows } ? Rows : R>;
/** An empty array says nothing about its rows. */
type OrUnknown<T> = [T] extends [never] ? Record<string, unknown> : T;

/** The options of {@link createMockApi}. */
export interface MockApiOptions<R extends Resources = Resources> {
  /** What comes before each resource's name, such as `http://localhost/api`. */
  baseUrl: string;
  /** Each resource's seeded rows, or a `Dataset`, by name. They are copied. */
  resources: R;
}

/** A REST API over seeded rows. */
export interface MockApi<R extends Resources = Resources> {
  /** For `server.use`, `worker.use` or Playwright's `mockRoutes`. */
  readonly handlers: HttpHandler[];
  /** A copy of a resource's rows as they are now. */
  readonly rows: <Name extends keyof R & string>(name: Name) => OrUnknown<RowOf<R[Name]>>[];
  /** Restores the seeded rows. */
  readonly reset: () => void;
}

const OPTIONS = { baseUrl: rules.required(urlRule), resources: rules.required(rules.object) };

const nameRule = rules.custom(
  "a path of letters, digits and . _ ~ -, such as 'products' or 'shop/orders'",
  (name) => /^[\p{L}\p{N}._~-]+(\/[\p{L}\p{N}._~-]+)*$/u.test(name as string),
);

/**
 * Serves each resource as a list with filters, sorting and paging, and its rows by `id`.
 *
 * @example
 * ```ts
 * import { createMockApi } from '@synode/msw';
 * import { setupServer } from 'msw/node';
 *
 * const products = [{ id: 1, price: 20 }, { id: 2, price: 45 }];
 * const api = createMockApi({ baseUrl: 'http://localhost/api', resources: { products } });
 * const server = setupServer(...api.handlers);
 * server.listen();
 *
 * const response = await fetch('http://localhost/api/products?sort=-price&limit=1');
 * console.log(await response.json()); // [ { id: 2, price: 45 } ]
 * server.close();
 * ```
 */
export function createMockApi<R extends Resources>(options: MockApiOptions<R>): MockApi<R> {
  checkOptions('createMockApi', options, OPTIONS);
  const baseUrl = toPath(options.baseUrl).replace(/\/+$/, '');
  const tables = new Map(
    Object.entries(options.resources).map(([name, resource]) => [name, tableOf(name, resource)]),
  );
  if (tables.size === 0) {
    throw new SynodeError(
      'createMockApi: resources is empty. Pass { products: rows } or the like.',
    );
  }

  return {
    // Longest name first, or `shop/:id` would answer for `shop/orders`.
    handlers: [...tables]
      .sort(([a], [b]) => b.length - a.length)
      .flatMap(([name, table]) => resourceHandlers(`${baseUrl}/${encodeURI(name)}`, table)),
    rows(name) {
      const table = tables.get(name);
      if (table) return copyDeep(table.rows) as never;
      const names = [...tables.keys()];
      const guess = typeof name === 'string' && nearest(name, names);
      const advice = guess ? `Did you mean "${guess}"?` : `The resources are ${names.join(', ')}.`;
      throw new SynodeError(`api.rows: there is no resource ${show(name)}. ${advice}`);
    },
    reset() {
      for (const table of tables.values()) table.reset();
    },
  };
}

function tableOf(name: string, resource: unknown): Table {
  checkValue("createMockApi: a resource's name", name, nameRule);
  const rows = isRecord(resource) ? resource.rows : resource;
  if (!Array.isArray(rows)) {
    throw new SynodeError(
      `createMockApi: ${show(name)} must be an array of rows, but got ${show(resource)}. ` +
        'For a dataset definition, pass synode.dataset(definition) or buildDataset(definition).',
    );
  }
  for (const [index, row] of rows.entries()) {
    checkValue(`createMockApi: row ${index} of ${show(name)}`, row, rules.object);
  }
  return new Table(name, rows as Row[]);
}
