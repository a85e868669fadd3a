// What a core must give: its reference, or the registers that its description lists.
import { beatsOf, type Stimulus } from '../../../firmware-rtl/units/user/core/burst.js';
import type { Access } from '../../../firmware-rtl/units/user/core/bus-ports.js';
import { checkedValues } from '../../../firmware-rtl/units/user/core/cases.js';
import { channelName, type CorePlan } from '../../../firmware-rtl/units/user/core/plan.js';
import { registerMasks } from '../../../firmware-rtl/units/user/core/registers.js';
import type { Values } from '../../../firmware-rtl/units/user/core/value-types.js';
import { invalidArgument, LonghandError, messageOf } from '../../../protocol/errors.js';
import { showCase } from './show-case.js';

export interface Expected {
  /** An output that is missing may have any value. */
  readonly outputs: Partial<Values>;
  /** The bits of a read's data that are known. */
  readonly mask?: bigint;
}

/** It is told of the cases in the order in which they run. */
export interface Model {
  startBurst(stimulus: Stimulus): void;
  expect(inputs: Values): Expected;
}

export function modelOf(plan: CorePlan): Model {
  return plan.bus ? registerModel(plan) : referenceModel(plan);
}

function referenceModel(plan: CorePlan): Model {
  const { name, description, sinks } = plan;
  const packetSinks = sinks.filter(({ packets }) => packets);
  let current: Values = {};
  const subject = (): string => `the reference of ${name}, for ${showCase(plan, current)},`;
  const resultOf = (inputs: Values): unknown => {
    try {
      // A reference may work in place on a packet.
      return description.reference?.(
        plan.sources.some(({ packets }) => packets) ? copyOf(inputs) : inputs,
      );
    } catch (cause) {
      throw new LonghandError('INVALID_CONFIG', `${subject()} threw: ${messageOf(cause)}`, {
        cause,
      });
    }
  };
  return {
    startBurst: () => undefined,
    expect(inputs) {
      current = inputs;
      const outputs = checkedValues(
        plan.outputs,
        resultOf(inputs),
        () => `the result of ${subject()}`,
        true,
      );
      for (const sink of packetSinks) {
        if (beatsOf(sink, outputs, true) < sink.depth) continue;
        throw invalidArgument(
          `${subject()} gives a packet that the bench cannot hold; give the type of ${channelName(sink)} a most`,
        );
      }
      return { outputs };
    },
  };
}

function copyOf(inputs: Values): Values {
  return Object.fromEntries(
    Object.entries(inputs).map(([key, value]) => [
      key,
      value instanceof Uint8Array ? new Uint8Array(value) : value,
    ]),
  );
}

function registerModel(plan: CorePlan): Model {
  const masks = registerMasks(plan.description.registers ?? [], plan);
  const written = new Map<bigint, { value: bigint; known: bigint }>();
  return {
    // No reset value is described, so a reset makes every register unknown.
    startBurst({ opensWithReset, reset }) {
      if (opensWithReset === true || reset) written.clear();
    },
    expect(inputs) {
      const { write, address, data, strobes } = inputs as Access;
      const mask = masks.get(address);
      if (mask === undefined) return { outputs: {} };
      const { value, known } = written.get(address) ?? { value: 0n, known: 0n };
      if (!write) return { outputs: { response: 0n, readData: value & mask }, mask: known & mask };
      const lanes = laneMask(strobes);
      written.set(address, { value: (value & ~lanes) | (data & lanes), known: known | lanes });
      return { outputs: { response: 0n } };
    },
  };
}

function laneMask(strobes: bigint): bigint {
  return strobes === 0n ? 0n : (laneMask(strobes >> 1n) << 8n) | (strobes & 1n ? 0xffn : 0n);
}
