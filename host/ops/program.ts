import { invalidArgument } from '../../protocol/errors.js';
import { warnOfUnknownInputs } from '../options.js';
import { Program, type InputTypes, type Outputs, type Results } from '../program/program.js';
import { sequencersOf } from '../program/sequencers.js';
import type { Op } from './op.js';

export function programOp<I extends InputTypes, O extends Outputs>(
  code: Program<I, O>,
  inputs: Readonly<Record<string, unknown>> = {},
): Op<Results<O>> {
  if (!(code instanceof Program)) throw invalidArgument('run takes what program() returns');
  warnOfUnknownInputs('a program', inputs, [...code.inputs.keys()]);
  return {
    name: 'run',
    onDevice: (connection, options) => sequencersOf(connection).run(code, inputs, options),
    onHost: () => code.reference(inputs as Parameters<typeof code.reference>[0]),
    cost: () => {
      const moved = [
        ...code.inputs.values(),
        ...code.constants.keys(),
        ...code.steps.flatMap((step) => (step.op === 'output' ? [step.a] : [])),
      ];
      return {
        work: code.work,
        linkBits: 64 * code.steps.length + moved.reduce((sum, { bits }) => sum + bits, 0),
      };
    },
  };
}
