import type { Codec } from '../../lib/operation.js';

/** Its jobs are lists of commands, which lib/cordic writes. The ops on angles and matrices send them. */
export default {
  serves: ({ family, parameters }) => family === 'cordic' && !parameters.matrixSize,
  operations: () => ({}),
} satisfies Codec;
