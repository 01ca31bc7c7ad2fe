import type { BrowserContext, Route } from '@playwright/test';
import { checkValue, rules, SynodeError } from '@synode/core/internal/diagnostics';
import { isRecord, messageOf } from '@synode/core/internal/utils';
import { deliver, STREAM_ADVICE } from './deliver.ts';
import { type BodyReader, openBodyReader } from './request-bodies.ts';
import { toRequest } from './to-request.ts';

/** An msw `http` or `graphql` handler. Described by shape, so that the types need no msw. */
export interface MockHandler {
  run(request: never): unknown;
}

/**
 * Answers the requests of the test's pages with msw handlers. A later call takes priority over an
 * earlier one, and a request that no handler answers goes on to other routes and the network.
 */
export type MockRoutes = (handlers: readonly MockHandler[]) => Promise<void>;

type GetResponse = (
  handlers: readonly MockHandler[],
  request: Request,
  context: { baseUrl: string },
) => Promise<Response | undefined>;

interface OpenMockRoutes {
  mockRoutes: MockRoutes;
  /** Stops the responses that still stream. If the test has failed, throws to name them. */
  end: (testFailed: boolean) => void;
}

const HANDLERS = rules.listOf(
  rules.custom(
    'an msw http or graphql handler (as in `createMockApi(…).handlers`)',
    // A WebSocket handler has `run` too, but no `info`.
    (value) => isRecord(value) && typeof value.run === 'function' && isRecord(value.info),
  ),
);

/** One test's `mockRoutes`. */
export function openMockRoutes(context: BrowserContext, baseURL?: string): OpenMockRoutes {
  const testEnd = new AbortController();
  const delivering = new Set<Route>();
  let bodyReader: Promise<BodyReader> | undefined;

  const mockRoutes: MockRoutes = async (handlers) => {
    checkValue('mockRoutes: handlers', handlers, HANDLERS);
    const respond = await loadGetResponse();
    const bodyOf = await (bodyReader ??= openBodyReader(context));

    await context.route('**/*', async (route) => {
      // A signal of its own for each request: listeners would pile up on a shared one.
      const signal = AbortSignal.any([testEnd.signal]);
      try {
        const request = await toRequest(route.request(), bodyOf, signal);
        const baseUrl = baseURL ?? new URL(request.url).origin;
        const response = await respond(handlers, request, { baseUrl });
        delivering.add(route);
        await deliver(route, response, signal);
      } catch (cause) {
        if (signal.aborted) return;
        // Playwright fails the test with what a route throws.
        throw new SynodeError(`mockRoutes: ${nameOf(route)} failed: ${messageOf(cause)}`, {
          cause,
        });
      } finally {
        delivering.delete(route);
      }
    });
  };

  const end = (testFailed: boolean): void => {
    const [unfinished] = delivering;
    testEnd.abort();
    if (!testFailed || !unfinished) return;
    throw new SynodeError(
      `mockRoutes: the response to ${nameOf(unfinished)} had not ended. ${STREAM_ADVICE}`,
    );
  };

  return { mockRoutes, end };
}

function nameOf(route: Route): string {
  const { origin, pathname } = new URL(route.request().url());
  return `${route.request().method()} ${origin}${pathname}`;
}

/** msw's `getResponse`, which here also resolves to nothing for `passthrough()`. */
async function loadGetResponse(): Promise<GetResponse> {
  const { getResponse, passthrough } = await import('msw').catch((cause: unknown) => {
    throw new SynodeError(
      `mockRoutes needs msw 2 or 3, which did not load: ${messageOf(cause)}\nRun: npm install --save-dev msw`,
      { cause },
    );
  });
  const marker = passthrough();
  const isPassthrough = ({ status, headers }: Response): boolean =>
    status === marker.status &&
    [...marker.headers].every(([name, value]) => headers.get(name) === value);

  return async (...args) => {
    const response = await (getResponse as GetResponse)(...args);
    return response && isPassthrough(response) ? undefined : response;
  };
}
