import { NETWORK_JOB_FORMAT } from '../../lib/network/codec.js';
import type { Codec } from '../../lib/operation.js';

/** A user's network has any name, and only its own graph can lay out its jobs. This gives their version. */
export default {
  serves: ({ parameters }) => Boolean(parameters.fingerprint),
  jobFormat: NETWORK_JOB_FORMAT,
  operations: () => ({}),
} satisfies Codec;
