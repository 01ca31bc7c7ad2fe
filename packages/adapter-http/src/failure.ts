/** Why a batch was not delivered. */
export interface Failure {
  /** One or more whole sentences, free of credentials. */
  readonly reason: string;
  readonly retryable?: boolean;
  readonly retryAfter?: string | null;
  readonly status?: number;
  readonly responseBody?: string;
  readonly cause?: unknown;
}
