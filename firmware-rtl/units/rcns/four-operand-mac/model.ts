import { inGroups } from '../../../../protocol/groups.js';
import { gaussiansOf, product, sumOf, type Gaussian } from '../../../reference/gaussian.js';
import type { FrameModelOf, GaussianFormula } from '../../lib/frame/model.js';

export const fourOperandModel: FrameModelOf = () => ({
  frames: 3,
  reference: (args) => {
    const terms = inGroups(gaussiansOf(args), 4).map((term): Gaussian => {
      const [alpha, beta, gamma, delta] = term as Parameters<GaussianFormula>;
      return [product(alpha, beta)[0], product(gamma, delta)[1]];
    });
    return [...sumOf(...terms)];
  },
});
