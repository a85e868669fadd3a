import { conjugate, gaussiansOf, product } from '../../../reference/gaussian.js';
import { withinWords, type FrameModelOf, type GaussianFormula } from '../../lib/frame/model.js';

export const reconfigurableModel: FrameModelOf = ({ precision }, op) => ({
  adjust: withinWords(op === 'real' ? 2 * precision : precision),
  reference: (args) => {
    const [x, y, u, v] = gaussiansOf(args, op === 'real' ? 1 : 2) as Parameters<GaussianFormula>;
    if (op === 'sums') return [product(u, conjugate(v))[0], product(x, y)[1]];
    return product(x, y).slice(0, op === 'real' ? 1 : 2);
  },
});
