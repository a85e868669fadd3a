import { Emulator, type EmulatorOptions } from '../../firmware-rtl/emulator/process.js';
import type { Preset } from '../../firmware-rtl/preset.js';
import { UART_BITS_PER_BYTE, type Link, type LinkEvents } from './link.js';

export interface EmulatorLink extends Link {
  readonly emulator: Emulator;
}

const USUAL_CYCLES_PER_SECOND = 1_000_000;

export async function openEmulatorLink(
  preset: Preset,
  events: LinkEvents,
  options: EmulatorOptions,
): Promise<EmulatorLink> {
  const emulator = await Emulator.start(preset, events, options);
  const { link } = preset;
  const cyclesPerByte = link.kind === 'uart' ? (UART_BITS_PER_BYTE * link.clockHz) / link.baud : 1;
  return {
    name: 'the emulator',
    bytesPerSecond: USUAL_CYCLES_PER_SECOND / cyclesPerByte,
    silenceAdvice: 'if the machine is overloaded, raise the timeout',
    emulator,
    write: (bytes) => {
      emulator.write(bytes);
    },
    close: () => emulator.stop(),
  };
}
