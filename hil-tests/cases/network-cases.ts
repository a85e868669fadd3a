import { logModulus } from '../../firmware-rtl/reference/balls.js';
import type { NetworkOperation } from '../../firmware-rtl/units/lib/network/cases.js';
import { digitsOfValue, scalingOf } from '../../firmware-rtl/units/lib/network/codec.js';
import { inputsOf } from '../../firmware-rtl/units/lib/network/graph.js';
import { judgeOutput, showValue } from '../../firmware-rtl/units/lib/network/model.js';
import type { Connection } from '../../host/connection/connection.js';
import { complexExponentOf, shifted, type Complex } from '../../host/numbers/complex.js';
import { runNetwork, valueOfDigits } from '../../host/ops/evaluate.js';
import { FloatKind, type DigitFloat } from '../../protocol/digit-floats.js';
import { strideOf } from '../../protocol/signed-digits.js';
import { warnOfUnchecked } from '../harness/trial.js';
import { requireCount, type CaseFields, type CaseOutcome } from './case-fields.js';
import { isInBall, partsOfAll, readExpected, readValues } from './reals.js';

/** Arguments are the inputs in their order, and results the outputs. The precision is the unit's own. */
export async function runNetworkCase(
  connection: Connection,
  { network: { unit, op, model } }: NetworkOperation,
  fields: CaseFields,
): Promise<CaseOutcome> {
  const { graph, precision } = unit;
  const parts = strideOf(graph.system);
  const names = Object.keys(graph.operations[op] ?? {});
  requireCount('arguments', fields.args, parts * inputsOf(graph).length);
  const read = readValues(fields.args, precision, parts);
  // Results are judged at the scale at which the unit worked.
  const lift = scalingOf(unit, Math.max(...read.map(complexExponentOf)));
  const atScale = (outputs: readonly Complex[], sign: number): Complex[] =>
    outputs.map((value, index) => shifted(value, sign * lift.output(names[index] ?? '')));
  const given = read.map((value) => shifted(value, lift.input));
  const written = readExpected(fields, names.length, precision, parts);
  const expected = written && atScale(written, 1);
  const inputs = given.map((value) => digitsOfValue(unit, value));
  const { value: results, cycles } = await runNetwork(connection, unit, op, inputs);

  // The bounds hold for the inputs as they are cut to the unit's digits, if that is all that they lost.
  const held = given.map((value, index) => {
    const input = inputs[index] as DigitFloat;
    const cut = input.kind <= FloatKind.Finite && valueOfDigits(unit, input);
    const isCut = cut && isInBall(cut, value, logModulus(value) - precision);
    return isCut ? cut : value;
  });
  const values = results.map((result) => valueOfDigits(unit, result));
  const faults = Object.entries(model(held)).map(([name, allowed], index) => {
    const [found, wanted] = [values[index] as Complex, expected?.[index]];
    const { fault } = judgeOutput(unit, name, results[index] as DigitFloat, allowed);
    if (allowed === 'open' && !wanted) warnOfUnchecked(unit.name);
    if (fault || !wanted) return fault;
    // Decimal arguments were rounded, so an expected value is allowed as much again.
    const logRadius =
      1 +
      Math.max(
        typeof allowed === 'string' ? -Infinity : allowed.logRadius,
        logModulus(wanted) - precision,
      );
    const isNan = [found, wanted].every(({ re }) => re.kind === 'nan');
    return isNan || isInBall(found, wanted, logRadius)
      ? undefined
      : `it gave ${name} = ${showValue(unit, found)} but the case expects ${showValue(unit, wanted)}`;
  });
  return {
    result: partsOfAll(atScale(values, -1), parts).map(String),
    cycles,
    error: faults.find(Boolean),
  };
}
