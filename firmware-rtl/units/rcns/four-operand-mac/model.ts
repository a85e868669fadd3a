import { inGroups } from '../../../../protocol/groups.js';
import { pairsOf, times, total, type Gaussian } from '../../../reference/gaussian.js';
import type { FrameModelOf, GaussianFormula } from '../../lib/frame/model.js';

export const fourOperandModel: FrameModelOf = () => ({
  frames: 3,
  reference: (args) => [
    ...total(
      ...inGroups(pairsOf(args), 4).map((term): Gaussian => {
        const [alpha, beta, gamma, delta] = term as Parameters<GaussianFormula>;
        return [times(alpha, beta)[0], times(gamma, delta)[1]];
      }),
    ),
  ],
});
