// Checks of the values that go to a core, and of those that its reference gives.
import { inspect } from 'node:util';
import { invalidArgument } from '../../../../protocol/errors.js';
import { abridge } from '../../../../protocol/integer-text.js';
import { nearestName } from '../../../../protocol/warnings.js';
import type { CorePlan } from './plan.js';
import { asValue } from './value-bits.js';
import { typeName, type Value, type Values, type ValueTypes } from './value-types.js';

/**
 * `given` in the types' own forms. `what` names it in a message, which is made only if needed.
 * With `allowsNull`, a number that is `null` is left out.
 */
export function checkedValues(
  types: ValueTypes,
  given: unknown,
  what: () => string,
  allowsNull = false,
): Values {
  const isObject = typeof given === 'object' && given !== null;
  const found = (isObject ? given : {}) as Record<string, unknown>;
  const values: Record<string, Value> = {};
  for (const key in found) {
    if (types[key]?.kind !== undefined) continue;
    const nearest = nearestName(key, Object.keys(types));
    const advice = nearest
      ? `did you mean "${nearest}"?`
      : `there is ${Object.keys(types).join(', ')}`;
    throw invalidArgument(`${what()} has "${key}", which is not described; ${advice}`);
  }
  for (const key in types) {
    const type = types[key] as ValueTypes[string];
    if (allowsNull && found[key] === null && type.kind !== 'bytes') continue;
    const value = asValue(type, found[key]);
    if (value === undefined) {
      const got = abridge(inspect(isObject ? found[key] : given, { breakLength: Infinity }));
      const wanted = isObject ? `${key} as` : `an object with ${key}, as`;
      throw invalidArgument(`${what()} must have ${wanted} a ${typeName(type)}; got ${got}`);
    }
    values[key] = value;
  }
  return values;
}

/** Why these inputs cannot be sent, though each is of its type. */
export function unsendable({ sources }: CorePlan, inputs: Values): string | undefined {
  for (const { packets, fields, depth } of sources) {
    const packet = inputs[fields[0]?.key ?? ''];
    if (!packets || !(packet instanceof Uint8Array)) continue;
    const { bytesPerBeat, keep } = packets;
    const has = `${fields[0]?.key} has ${packet.length} bytes`;
    if (!keep && packet.length % bytesPerBeat !== 0)
      return `${has}, and with no keep it must be a multiple of ${bytesPerBeat}`;
    if (packet.length > bytesPerBeat * (depth - 1))
      return `${has}, which is more than the bench holds; give its type a most`;
  }
  return undefined;
}

/** One case's inputs, by name or in the order of the description. */
export function checkedInputs(plan: CorePlan, given: unknown, what = 'a case'): Values {
  const subject = `${what} of ${plan.name}`;
  const keys = Object.keys(plan.inputs);
  if (Array.isArray(given) && given.length !== keys.length)
    throw invalidArgument(`${subject} needs ${keys.join(', ')}; got ${given.length} values`);
  const named: unknown = Array.isArray(given)
    ? Object.fromEntries(keys.map((key, index) => [key, given[index]]))
    : given;
  const inputs = checkedValues(plan.inputs, named, () => subject);
  const isAssumed = plan.description.assume?.(inputs) ?? true;
  const fault = isAssumed ? unsendable(plan, inputs) : 'it does not meet the assume';
  if (fault) throw invalidArgument(`${subject} cannot run: ${fault}`);
  return inputs;
}
