import { RADIX_2J } from '../../../../protocol/signed-digits.js';
import { GraphBuilder, type Graph } from '../../lib/network/graph.js';

/** What the driver's complex functions run on. The multiplier feeds the multiply-add's adder. */
export function complexCalculator(): Graph {
  const builder = new GraphBuilder(RADIX_2J);
  const [x, y, w] = [builder.input('x'), builder.input('y'), builder.input('w')];
  return builder.finish({
    add: { z: x.add(y) },
    multiply: { z: x.mul(y) },
    multiply_add: { z: x.mul(y).add(w) },
    divide: { z: x.div(y) },
    root: { z: x.sqrt() },
  });
}
