import { conjugate, pairsOf, times } from '../../../reference/gaussian.js';
import { withinWords, type FrameModelOf, type GaussianFormula } from '../../lib/frame/model.js';

export const reconfigurableModel: FrameModelOf = ({ precision }, op) => ({
  adjust: withinWords(op === 'real' ? 2 * precision : precision),
  reference: (args) => {
    const [x, y, u, v] = pairsOf(args, op === 'real' ? 1 : 2) as Parameters<GaussianFormula>;
    if (op === 'sums') return [times(u, conjugate(v))[0], times(x, y)[1]];
    return times(x, y).slice(0, op === 'real' ? 1 : 2);
  },
});
