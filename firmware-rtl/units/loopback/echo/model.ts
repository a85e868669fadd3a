import { LoopbackOperation } from '../../../../protocol/messages.js';
import type { Model } from '../../lib/operation.js';

const code = LoopbackOperation.LOOPBACK_ECHO;

export default {
  operations: () => ({
    echo: { reference: (value) => value, onlineDelay: 0 },
    'echo-both': { reference: (x, y) => [x, y] },
  }),
  badJobs: () => [
    { why: 'an unknown operation', code: 2, x: [1] },
    { why: 'an empty x', code, x: [], y: [1] },
    { why: 'a precision', code, x: [1], precision: 1 },
  ],
} satisfies Model;
