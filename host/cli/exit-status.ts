import type { ErrorCode } from '../../protocol/errors.js';

export const ExitStatus = { Ok: 0, Wrong: 1, Usage: 2, NoDevice: 3 } as const;

export function exitStatusOf(code: ErrorCode): number {
  switch (code) {
    case 'DIVISION_BY_ZERO':
    case 'NEGATIVE_ROOT':
    case 'OPERAND_TOO_LONG':
    case 'OVERFLOW':
    case 'EXPONENT_RANGE':
    case 'PROGRAM_TOO_LARGE':
    case 'NO_CONVERGENCE':
    case 'UNSUPPORTED':
    case 'REFUSED':
    case 'CONTRACT_VIOLATION':
      return ExitStatus.Wrong;
    case 'INVALID_ARGUMENT':
    case 'INVALID_CONFIG':
    case 'INVALID_ADDRESS':
    case 'BUILD_FAILED':
      return ExitStatus.Usage;
    default:
      return ExitStatus.NoDevice;
  }
}
