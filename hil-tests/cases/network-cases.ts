import { inputsOf } from '../../firmware-rtl/units/network/graph.js';
import type { NetworkUnit } from '../../firmware-rtl/units/network/network-unit.js';
import type { Complex } from '../../host/complex/values.js';
import type { Driver } from '../../host/driver.js';
import { digitsOfValue, runNetwork, valueOfDigits } from '../../host/operators/evaluate.js';
import { logModulus } from '../../host/reference/networks.js';
import { strideOf } from '../../protocol/signed-digits.js';
import { shareOfBound, verdictsOf } from '../units/networks.js';
import { requireCount, showReals, type CaseFields, type CaseOutcome } from './case-fields.js';
import { isInDisc, partsOfAll, readExpected, readValues } from './complex-cases.js';

/** Arguments are the inputs in their order, and results the outputs. The precision is the unit's own. */
export async function runNetworkCase(
  driver: Driver,
  { unit, op }: { unit: NetworkUnit; op: string },
  fields: CaseFields,
): Promise<CaseOutcome> {
  const { graph, precision } = unit;
  const parts = strideOf(graph.system);
  const names = Object.keys(graph.operations[op] ?? {});
  requireCount('arguments', fields.args, parts * inputsOf(graph).length);
  const expected = readExpected(fields, names.length, precision, parts);
  const inputs = readValues(fields.args, precision, parts).map((value) =>
    digitsOfValue(unit, value),
  );
  const { value: results, cycles } = await runNetwork(driver, unit, op, inputs);

  const verdicts = verdictsOf(unit, op, inputs);
  const values = results.map((result) => valueOfDigits(unit, result));
  const faults = results.map((result, index) => {
    const found = values[index] as Complex;
    const verdict = verdicts[index] ?? 'open';
    const wanted = expected?.[index];
    const said = `${names[index]} is ${showReals(partsOfAll([found], parts), precision)}`;
    if (shareOfBound(unit, result, verdict) > 1) return `${said}, which is outside its error bound`;
    if (!wanted) return undefined;
    // Decimal arguments were rounded, so an expected value is allowed as much again.
    const logRadius =
      1 +
      Math.max(
        typeof verdict === 'string' ? -Infinity : verdict.logRadius,
        logModulus(wanted) - precision,
      );
    const agrees =
      isInDisc(found, wanted, logRadius) || (verdict === 'nan' && wanted.re.kind === 'nan');
    return agrees
      ? undefined
      : `${said} but the case expects ${showReals(partsOfAll([wanted], parts), precision)}`;
  });
  return { result: partsOfAll(values, parts).map(String), cycles, error: faults.find(Boolean) };
}
