import { inGroups } from '../../../../protocol/groups.js';
import { pairsOf, times, total, type Gaussian } from '../../../reference/gaussian.js';
import { withinWords, type FrameModelOf } from '../../lib/frame/model.js';

export const threeProductModel: FrameModelOf = ({ precision }) => ({
  frames: 3,
  adjust: withinWords(precision),
  reference: (args) => [
    ...total(...inGroups(pairsOf(args), 2).map((term) => times(...(term as [Gaussian, Gaussian])))),
  ],
});
