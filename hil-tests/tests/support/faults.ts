import { onTestFinished } from 'vitest';
import { linkHardware, namedPreset } from '../../../firmware-rtl/presets.js';
import { Driver } from '../../../host/api/driver.js';
import { openEmulatorLink } from '../../../host/link/emulator.js';
import { Random } from '../../../protocol/random.js';
import { quiet } from './devices.js';

const BYTE_FAULTS = [
  (byte, random) => [byte ^ (1 << random.below(8))],
  () => [],
  (byte) => [byte, byte],
  (byte, random) => [random.below(256), byte],
];

/** Damages one direction of a link: on average one fault in `every` bytes, one in five a burst. */
export function noise(seed, every) {
  const random = new Random(seed);
  let untilFault = random.below(2 * every);
  let burst = { left: 0, fault: BYTE_FAULTS[0] };
  return (bytes) => {
    const damaged = [];
    for (const byte of bytes) {
      if (untilFault-- === 0) {
        untilFault = random.below(2 * every);
        burst = {
          left: random.below(5) ? 1 : 2 + random.below(100),
          fault: BYTE_FAULTS[random.below(4)],
        };
      }
      damaged.push(...(burst.left-- > 0 ? burst.fault(byte, random) : [byte]));
    }
    return Buffer.from(damaged);
  };
}

/**
 * The real RTL behind a wire that the test can tamper with, at any time, by setting `up` and `down`.
 * It is closed when the test ends.
 */
export async function openTampered({
  preset = 'small',
  pins = 'dma',
  timeoutMs = undefined,
  prelude = () => {},
  up = (bytes) => bytes,
  down = (bytes) => bytes,
  ...options
} = {}) {
  const wire = { up, down, link: undefined };
  const opener = async (events) => {
    const data = (bytes) => events.data(wire.down(bytes));
    wire.link = await openEmulatorLink(
      namedPreset(preset, linkHardware(pins)),
      { ...events, data },
      { log: quiet, ...options },
    );
    await prelude(wire.link, events);
    return { ...wire.link, write: (bytes) => wire.link.write(wire.up(bytes)) };
  };
  const driver = await Driver.connect(opener, timeoutMs);
  onTestFinished(() => driver.close());
  return { driver, wire };
}
