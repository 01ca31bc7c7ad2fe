interface ResolverOptions {
  conditions?: string[];
  defaultResolver: (request: string, options: ResolverOptions) => string;
}

const MSW = /^(msw|@mswjs\/interceptors)(\/|$)/;

/**
 * Resolves msw as Node does. Under jsdom Jest asks for browser builds, where `msw/node` is missing.
 * Every other package keeps the build that it would have had.
 */
export function sync(request: string, options: ResolverOptions): string {
  const conditions = MSW.test(request)
    ? options.conditions?.map((name) => (name === 'browser' ? 'node' : name))
    : options.conditions;
  return options.defaultResolver(request, { ...options, conditions });
}
