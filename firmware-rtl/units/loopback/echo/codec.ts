import { LoopbackOperation } from '../../../../protocol/messages.js';
import { plainLayout } from '../../lib/codec.js';
import type { Codec } from '../../lib/operation.js';

const code = LoopbackOperation.LOOPBACK_ECHO;

export default {
  serves: ({ family }) => family === 'loopback',
  operations: () => ({
    echo: { code, args: [{ bits: 40_000 }] },
    'echo-both': {
      code,
      args: [{ bits: 400 }, { bits: 400 }],
      layout: (args, unit) => {
        const { x, y = [] } = plainLayout(args, unit);
        return { x, y, resultLengths: [x.length, y.length] };
      },
    },
  }),
} satisfies Codec;
