/** A failure that the user can fix. Its message is one line: the cause, then the remedy. */
export class FirstreplyError extends Error {
  override readonly name: string = 'FirstreplyError';

  constructor(problem: string, remedy: string, options?: ErrorOptions) {
    super(`${problem.replace(/\.$/, '')}. ${remedy}`, options);
  }
}

/** A wrong call, as opposed to a call that failed: the command exits with 2. */
export class UsageError extends FirstreplyError {
  override readonly name = 'UsageError';
}

/** One line about anything that was thrown. */
export function describeError(error: unknown): string {
  if (!(error instanceof Error)) return String(error);
  if (error instanceof AggregateError && !error.message) return describeError(error.errors[0]);
  // A failed query's own message repeats its parameters, which can hold a customer's words.
  if (error.cause && 'params' in error) return describeError(error.cause);
  return error.message.replace(/\s*\n\s*/g, ' ');
}

/** The `code` of a system or Postgres error, looking through any wrappers. */
export function errorCode(error: unknown): string | undefined {
  if (!(error instanceof Error)) return undefined;
  return 'code' in error && typeof error.code === 'string' ? error.code : errorCode(error.cause);
}

/** The outcome of work whose failure the caller reports or works around. */
export type Attempt<Value> = { ok: true; value: Value } | { ok: false; error: string };

export const attempt = <Value>(work: Promise<Value>): Promise<Attempt<Value>> =>
  work.then(
    (value) => ({ ok: true, value }),
    (error) => ({ ok: false, error: describeError(error) }),
  );
