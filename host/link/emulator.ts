import { originsOf } from '../../firmware-rtl/emulator/diagnosis.js';
import { FifoSteps } from '../../firmware-rtl/emulator/fifo-steps.js';
import { Emulator, type EmulatorOptions } from '../../firmware-rtl/emulator/process.js';
import type { Preset } from '../../firmware-rtl/preset.js';
import { linkHardware, namedPreset, presetOfUnits } from '../../firmware-rtl/presets.js';
import type { Log } from '../../firmware-rtl/toolchain/run.js';
import type { UnitHardware } from '../../firmware-rtl/units/lib/hardware.js';
import type { UserUnit } from '../../firmware-rtl/units/user/user-unit.js';
import { CORE_FAMILY } from '../../firmware-rtl/units/user/core/plan.js';
import { hardwareOf } from '../../firmware-rtl/units/user/rtl.js';
import type { SimAddress } from './address.js';
import { FT232H } from './ftdi/chips.js';
import { openFtdiLink } from './ftdi/ftdi-link.js';
import { FtdiModel } from './ftdi/model.js';
import { UART_BITS_PER_BYTE, type Link, type LinkEvents } from './link.js';

export interface EmulatorLink extends Link {
  readonly emulator: Emulator;
}

const USUAL_CYCLES_PER_SECOND = 1_000_000;
/** A gate-level emulator's speed. Expecting more would have the host retry before it can answer. */
const NETLIST_CYCLES_PER_SECOND = 500;

function describe({ slots }: Preset): Pick<Link, 'name' | 'silenceAdvice'> {
  const [own] = slots.flatMap(({ unit }) => originsOf(unit));
  const loop = own === undefined ? '' : `an initial block of ${own} may never end; or else, `;
  return {
    name: 'the emulator',
    silenceAdvice: `${loop}if the machine is overloaded, raise the timeout`,
  };
}

/** An emulator's RAM is free, so a core's next bursts can cross the link while this one runs. */
function withDeepQueues(preset: Preset): Preset {
  const isOfCores = preset.slots.every(({ unit }) => unit.family === CORE_FAMILY);
  if (preset.link.kind !== 'dma' || !isOfCores) return preset;
  const slots = preset.slots.map(({ unit }) => ({ unit, operandDepth: 32_768, resultDepth: 8192 }));
  return { ...preset, slots, replayBytes: 32_768 };
}

/** The named preset; or `units` alone; or with `joinPreset`, both, if the address names one. */
export async function emulatedPreset(
  { pins, baud, preset, impliesPreset }: Omit<SimAddress, 'kind'>,
  units: readonly (UserUnit | UnitHardware)[],
  joinPreset: boolean,
  log: Log,
): Promise<Preset> {
  const link = linkHardware(pins, baud);
  if (units.length === 0) return namedPreset(preset, link);
  const own = withDeepQueues(presetOfUnits(await hardwareOf(units, log), link));
  if (!joinPreset || impliesPreset) return own;
  const named = namedPreset(preset, link);
  return {
    ...named,
    name: own.name,
    slots: [...named.slots, ...own.slots],
    typicalRequest: undefined,
  };
}

export async function openEmulatorLink(
  preset: Preset,
  events: LinkEvents,
  options: EmulatorOptions,
): Promise<EmulatorLink> {
  const { link } = preset;
  if (link.kind === 'fifo') return openEmulatedUsbLink(preset, events, options);
  const emulator = await Emulator.start(preset, events, options);
  const cyclesPerByte = link.kind === 'uart' ? (UART_BITS_PER_BYTE * link.clockHz) / link.baud : 1;
  const cyclesPerSecond =
    options.flavour === 'netlist' ? NETLIST_CYCLES_PER_SECOND : USUAL_CYCLES_PER_SECOND;
  return {
    ...describe(preset),
    bytesPerSecond: cyclesPerSecond / cyclesPerByte,
    emulator,
    write: (bytes) => {
      emulator.write(bytes);
    },
    close: () => emulator.stop(),
  };
}

export interface EmulatedUsbLink extends EmulatorLink {
  /** It keeps the modelled time. */
  readonly chip: FtdiModel;
}

/**
 * The real FTDI driver, in front of a model of the chip, in front of the emulator's FIFO pins.
 * With `siwu: false` the chip's SIWU# is tied high.
 */
export async function openEmulatedUsbLink(
  preset: Preset,
  events: LinkEvents,
  { siwu = true, ...options }: EmulatorOptions & { readonly siwu?: boolean },
): Promise<EmulatedUsbLink> {
  const steps = new FifoSteps((bytes) => {
    emulator.write(bytes);
  });
  const chip = new FtdiModel(FT232H, { siwu, run: (step) => steps.run(step) });
  const emulator: Emulator = await Emulator.start(
    preset,
    {
      data: (bytes) => {
        steps.receive(bytes);
      },
      lost: (error) => {
        events.lost(error);
        chip.unplug();
      },
    },
    options,
  );
  try {
    const link = await openFtdiLink(chip, { mode: 'fifo' }, events);
    const close = (): Promise<void> => {
      const closing = link.close();
      // A transfer ends only in modelled time, which a slow or frozen emulator would hold up.
      chip.unplug();
      return closing.finally(() => emulator.stop());
    };
    return {
      ...link,
      ...describe(preset),
      bytesPerSecond: USUAL_CYCLES_PER_SECOND / 2,
      emulator,
      chip,
      close,
    };
  } catch (error) {
    await emulator.stop();
    throw error;
  }
}
