import { NETWORK_JOB_FORMAT } from '../../lib/network/codec.js';
import type { Codec } from '../../lib/operation.js';

/** Only its own graph can lay out the jobs of a user's network, so this gives just their version. */
export default {
  serves: ({ parameters }) => Boolean(parameters.fingerprint),
  jobFormat: NETWORK_JOB_FORMAT,
  operations: () => ({}),
} satisfies Codec;
