import type { Codec } from '../../lib/operation.js';

/** A rotator's jobs are lists of commands, which the driver writes with lib/cordic/codec.ts. */
export default {
  serves: ({ family, parameters }) => family === 'cordic' && !parameters.matrixSize,
  operations: () => ({}),
} satisfies Codec;
