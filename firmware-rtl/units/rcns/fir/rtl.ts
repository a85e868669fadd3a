import { bitsFor, range } from '../../../verilog.js';
import type { FrameFormat, Sizes } from '../../lib/frame/format.js';
import { field, parallelWords, type FrameDesign } from '../../lib/frame/rtl.js';
import { Circuit, type Stream } from '../../lib/online/circuit.js';
import { coreOf } from '../../lib/online/cores.js';
import type { CoreKind } from '../../lib/online/operators.js';
import { beatTiming } from '../../lib/online/timing.js';

/**
 * A constant multiplier for each tap, into a tree of adders, all in step. The first tap also adds a
 * number from the host, so that a longer filter can take several passes.
 */
export function firDesign(sizes: Sizes, format: FrameFormat): FrameDesign {
  const { name, precision, system } = sizes;
  const { taps = 0 } = sizes.parameters;
  const digits = format.frameBeats;
  const core = (kind: CoreKind) =>
    coreOf({
      module: `${name}_${kind}`,
      system,
      kind,
      digits,
      last: precision,
      parallelBits: kind === 'add' ? undefined : precision,
    });
  const [adding, multiplying, add] = [core('multiply_add'), core('constant'), core('add')];
  const levels = Math.ceil(Math.log2(taps));
  const [held, place] = [3 * (taps - 1), bitsFor(digits - 1)];

  const circuit = new Circuit(system);
  circuit.write(`// The delay line: for each place, that digit of the earlier samples, the newest highest.
  logic ${range(held)} history[${2 ** place}], earlier;
  logic ${range(place)} place_q;

  assign earlier = first_frame ? '0 : history[place_q];

  always_ff @(posedge clk_i) begin
    if (beat_valid) history[place_q] <= ${held}'({beat[5:3], earlier} >> 3);
    place_q <= clear ? '0 : place_q + ${place}'(beat_valid);
  end
`);
  const window = {
    ...beatTiming(digits),
    valid: 'beat_valid',
    digit: '{beat, earlier}',
    bits: held + 6,
  };
  // Each level of adders puts two digits in front, which takes two more steps to get to the last.
  const step = circuit.join('step', [window], { steps: adding.steps + 2 * levels });
  const words = parallelWords(2 * taps, precision);
  let level = Array.from({ length: taps }, (_, tap) => {
    const digit =
      tap === 0 ? `${step.digit}[${held + 5}:${held}]` : field(step.digit, 3, tap + 1, taps + 1);
    return circuit.feed(
      `tap${tap}`,
      tap === 0 ? adding : multiplying,
      { ...step, digit },
      words.splice(0, 2),
    );
  });
  for (let depth = 1; depth <= levels; depth++) {
    const below = level;
    level = Array.from({ length: Math.ceil(below.length / 2) }, (_, index) => {
      const [left, right] = below.slice(2 * index) as [Stream, Stream?];
      const digit = `{${left.digit}, ${right?.digit ?? "3'd0"}}`;
      const valid = right ? `${left.valid} && ${right.valid}` : left.valid;
      return circuit.feed(`sum${depth}_${index}`, add, { ...left, valid, digit });
    });
  }

  return {
    purpose: `An on-line complex FIR filter of ${taps} taps. The parallel word holds the coefficients. A frame is one
    sample: each beat holds a digit of it, and one of a number to add. A job starts from silence.`,
    ...circuit.design(level[0] as Stream, format),
  };
}
