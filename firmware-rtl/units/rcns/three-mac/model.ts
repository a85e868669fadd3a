import { inGroups } from '../../../../protocol/groups.js';
import { gaussiansOf, product, sumOf, type Gaussian } from '../../../reference/gaussian.js';
import { withinWords, type FrameModelOf } from '../../lib/frame/model.js';

export const threeProductModel: FrameModelOf = ({ precision }) => ({
  frames: 3,
  adjust: withinWords(precision),
  reference: (args) => {
    const terms = inGroups(gaussiansOf(args), 2) as [Gaussian, Gaussian][];
    return [...sumOf(...terms.map(([x, y]) => product(x, y)))];
  },
});
