import { checkInteger } from '../../../firmware-rtl/config-rules.js';
import { isCore, type CorePlan } from '../../../firmware-rtl/units/user/core/plan.js';
import { accessOf } from '../../../host/ops/core.js';
import { checkOptionKeys } from '../../../host/options.js';
import { invalidArgument } from '../../../protocol/errors.js';
import type { Rig } from '../rig.js';
import { BusSession } from './bus-session.js';

const MAX_WAIT_CYCLES = 100_000_000;

interface OnCore {
  /** The core's name, if several are on a bus. */
  readonly unit?: string;
}

/**
 * Accesses to a core on AXI4-Lite or Wishbone. Each test finds the core just reset. An error response
 * rejects with `REFUSED`, and a broken handshake with `CONTRACT_VIOLATION`.
 */
export interface BusMaster {
  /** Reads a word from a core on a bus. */
  read(address: number | bigint, options?: OnCore): Promise<bigint>;
  /** Writes a word to a core on a bus, or just the bytes whose bits are set in `strobes`. */
  write(
    address: number | bigint,
    data: number | bigint,
    options?: OnCore & { readonly strobes?: number | bigint },
  ): Promise<void>;
  /** Lets a core on a bus run for at least this many cycles. An emulator's clock stands between accesses. */
  wait(cycles: number, options?: OnCore): Promise<void>;
}

/** `pending` keeps each access with its test, so that one which is not awaited can still fail it. */
export function busMaster(rig: Rig, seed: number, pending: Set<Promise<unknown>>): BusMaster {
  const sessions = new Map<string, BusSession>();
  const on = async <T>(
    method: string,
    options: OnCore | undefined,
    work: (session: BusSession, plan: CorePlan) => Promise<T>,
  ): Promise<T> => {
    checkOptionKeys(options, `fpga.${method}`, method === 'write' ? ['unit', 'strobes'] : ['unit']);
    const plan = busPlan(rig, options?.unit);
    const session = sessions.get(plan.name) ?? new BusSession(rig, plan, seed);
    sessions.set(plan.name, session);
    const result = work(session, plan);
    pending.add(result);
    return result.finally(() => pending.delete(result));
  };
  return {
    read: (address, options) =>
      on('read', options, (session, plan) => session.access(accessOf(plan, address))),
    write: (address, data, options) =>
      on('write', options, async (session, plan) => {
        await session.access(accessOf(plan, address, { data, strobes: options?.strobes }));
      }),
    wait: (cycles, options) =>
      on('wait', options, (session) => {
        checkInteger('cycles', cycles, 1, MAX_WAIT_CYCLES);
        return session.wait(cycles);
      }),
  };
}

function busPlan(rig: Rig, wanted: string | undefined): CorePlan {
  const names = rig.userUnits
    .filter((unit) => isCore(unit) && unit.plan.bus)
    .map(({ name }) => name);
  const name = wanted ?? (names.length === 1 ? names[0] : undefined);
  const plan = name !== undefined && names.includes(name) ? rig.planOf(name) : undefined;
  if (plan) return plan;
  if (names.length === 0) throw invalidArgument('no core that fpgaTest was given is on a bus');
  const stray = wanted === undefined ? '' : `no core on a bus is named ${JSON.stringify(wanted)}; `;
  throw invalidArgument(`${stray}say which core is meant, as { unit }: ${names.join(' or ')}`);
}
