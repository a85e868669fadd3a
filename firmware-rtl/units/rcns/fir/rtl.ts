import type { FrameDesignOf } from '../../lib/frame/rtl.js';
import { Circuit, type Stream } from '../../lib/online/circuit.js';
import { coreOf } from '../../lib/online/cores.js';
import type { CoreKind } from '../../lib/online/operators.js';
import { beatTiming } from '../../lib/online/timing.js';
import { complexParts, namedFields, parallelOperands } from '../../lib/operand-wires.js';
import { withHeader } from '../../lib/unit-header.js';

export const firDesign: FrameDesignOf = (sizes, format) => {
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
  const tapNames = (prefix: string) => Array.from({ length: taps }, (_, tap) => `${prefix}${tap}`);

  const circuit = new Circuit(system);
  circuit.write(`localparam int Taps = ${taps};
  localparam int Digits = ${digits};  // Of a sample.
  localparam int DigitBits = ${system.digitBits};
  localparam int PositionBits = $clog2(Digits);
  localparam int HistoryBits = (Taps - 1) * DigitBits;

  ${parallelOperands(complexParts(tapNames('h')), precision)}
  // The delay line: for each digit position, that digit of x[n-1] to x[n-Taps+1], newest highest.
  logic [HistoryBits-1:0]  history[2**PositionBits];
  logic [HistoryBits-1:0]  earlier, next_history;
  logic [PositionBits-1:0] position_q;
  logic [DigitBits-1:0]    sample_digit, addend_digit, unused_oldest;

  assign {sample_digit, addend_digit}  = beat;
  assign earlier                       = first_frame ? '0 : history[position_q];
  assign {next_history, unused_oldest} = {sample_digit, earlier};

  always_ff @(posedge clk_i) begin
    if (beat_valid) history[position_q] <= next_history;
    position_q <= clear ? '0 : position_q + PositionBits'(beat_valid);
  end
`);
  const window = {
    ...beatTiming(digits),
    valid: 'beat_valid',
    digit: '{sample_digit, addend_digit, earlier}',
    bits: (taps + 1) * system.digitBits,
  };
  // Each level of adders puts two digits in front, which takes two more steps to get to the last.
  const step = circuit.join('step', [window], { steps: adding.steps + 2 * levels });
  const fields = tapNames('x').toSpliced(1, 0, 'a');
  const comment = 'The digits of one step: xK is that of x[n-K], and a that of a[n].';
  circuit.write(namedFields(comment, step.digit, fields, system.digitBits));
  let level = tapNames('h').map((coefficient, tap) =>
    circuit.feed(
      `tap${tap}`,
      tap === 0 ? adding : multiplying,
      { ...step, digit: tap === 0 ? '{x0, a}' : `x${tap}` },
      complexParts([coefficient]),
    ),
  );
  for (let depth = 1; depth <= levels; depth++) {
    const below = level;
    level = Array.from({ length: Math.ceil(below.length / 2) }, (_, index) => {
      const [left, right] = below.slice(2 * index) as [Stream, Stream?];
      const digit = `{${left.digit}, ${right?.digit ?? "DigitBits'(0)"}}`;
      const valid = right ? `${left.valid} && ${right.valid}` : left.valid;
      return circuit.feed(`sum${depth}_${index}`, add, { ...left, valid, digit });
    });
  }

  const header = {
    algorithm: `An on-line complex FIR filter. Frame n holds the sample x[n] and an addend a[n], and gives

    \ty[n] = a[n] + the sum of h[k] x[n-k], for k from 0 to ${taps - 1}

    Samples before a job's first are zero. The addend lets a longer filter take several passes.
    Each tap is a constant multiplier, and a tree of adders sums them: sumL_I is adder I of level L.
    A level puts two digits in front of its operands', so no sum overflows.`,
    system,
    parallel: '{Re h[k], Im h[k]} for each tap, h[0] highest',
    beat: '{x[n], a[n]}',
    result: 'y[n]',
    paper: 'McIlhenny and Ercegovac, "On the Design of an On-line Complex FIR Filter"',
  };
  return withHeader(format, header, circuit.design(level[0] as Stream, format));
};
