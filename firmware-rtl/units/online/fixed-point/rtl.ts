import { wordBits, type FrameFormat, type Sizes } from '../../lib/frame/format.js';
import { parallelWords, type FrameDesign } from '../../lib/frame/rtl.js';
import { Circuit } from '../../lib/online/circuit.js';
import { coreOf } from '../../lib/online/cores.js';
import type { CoreKind } from '../../lib/online/operators.js';

/** The words of a parallel word, by index. */
/** One fixed-point operator as a unit. Its parallel operand, if it has one, is the parallel word. */
export function fixedDesign(sizes: Sizes, format: FrameFormat): FrameDesign {
  const { name, precision, system } = sizes;
  const kind = sizes.operator as CoreKind;
  const digits = format.frameBeats;
  const words = format.parallelBits / wordBits(precision);
  const core = coreOf({
    module: `${name}_core`,
    system,
    kind,
    digits,
    last: format.firstPosition + format.digitBeats - 1,
    parallelBits: words > 0 ? precision : undefined,
  });
  const circuit = new Circuit(system);
  const operands = circuit.lanes(core.operands, digits);
  const result = circuit.operate('result', core, operands, parallelWords(words, precision));
  return {
    purpose: `${core.config.module} behind the stream contract, for operands of ${digits} digits.`,
    ...circuit.design(result, format),
  };
}
