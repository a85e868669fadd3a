import { LoopbackOperation } from '../../protocol/messages.js';
import type { FamilyDescription } from '../harness/description.js';
import { plainLayout } from '../harness/layout.js';

const code = LoopbackOperation.LOOPBACK_ECHO;

export const LOOPBACK: FamilyDescription = {
  name: 'loopback',
  operations: {
    echo: { code, args: [{ bits: 40_000 }], reference: (value) => value, onlineDelay: 0 },
    'echo-both': {
      code,
      args: [{ bits: 400 }, { bits: 400 }],
      reference: (x, y) => [x, y],
      layout: (args, unit) => {
        const { x, y = [] } = plainLayout(args, unit);
        return { x, y, resultLengths: [x.length, y.length] };
      },
    },
  },
  badJobs: () => [
    { why: 'an unknown operation', code: 2, x: [1] },
    { why: 'an empty x', code, x: [], y: [1] },
    { why: 'a precision', code, x: [1], precision: 1 },
  ],
};
