/** Whatever goes wrong in the factory of a module mock, Vitest reports it with the same advice on hoisting. */
export function withoutMockingAdvice(error: unknown): unknown {
  const { message, cause } = (error ?? {}) as Partial<Error>;
  return cause && String(message).startsWith('[vitest] There was an error when mocking a module') ? cause : error;
}
