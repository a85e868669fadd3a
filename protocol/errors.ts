/** Why an operation failed. A code never changes its meaning. */
export type ErrorCode =
  | 'INVALID_ARGUMENT'
  | 'INVALID_CONFIG'
  | 'INVALID_ADDRESS'
  | 'DIVISION_BY_ZERO'
  | 'NEGATIVE_ROOT'
  | 'OPERAND_TOO_LONG'
  | 'OVERFLOW'
  | 'EXPONENT_RANGE'
  | 'PROGRAM_TOO_LARGE'
  | 'NO_CONVERGENCE'
  | 'UNSUPPORTED'
  | 'REFUSED'
  | 'ABORTED'
  | 'CLOSED'
  | 'NO_DEVICE'
  | 'DEVICE_BUSY'
  | 'PERMISSION_DENIED'
  | 'VERSION_MISMATCH'
  | 'LINK_LOST'
  | 'DEVICE_RESET'
  | 'TIMEOUT'
  | 'PROTOCOL_ERROR'
  | 'CONTRACT_VIOLATION'
  | 'TOOL_MISSING'
  | 'BUILD_FAILED';

/** The one error type that Longhand throws. Branch on `code`; the message is for people. */
export class LonghandError extends Error {
  override readonly name = 'LonghandError';

  /** Makes an error with a stable code, a message for people, and perhaps a `cause`. */
  constructor(
    /** Why the operation failed. */
    readonly code: ErrorCode,
    message: string,
    options?: ErrorOptions,
  ) {
    super(message, options);
  }
}

export function invalidArgument(message: string): LonghandError {
  return new LonghandError('INVALID_ARGUMENT', message);
}

/** A path that the user gave cannot be used. `failure` is, say, "cannot read cases.csv". */
export function fileError(failure: string, cause: unknown): LonghandError {
  return new LonghandError('INVALID_ARGUMENT', `${failure}: ${messageOf(cause)}`, { cause });
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** The `code` of a Node system error, such as ENOENT. */
export function systemCodeOf(error: unknown): unknown {
  return error instanceof Error && 'code' in error ? error.code : undefined;
}
