import { LonghandError } from '../protocol/errors.js';
import { VlpOperation } from '../protocol/messages.js';
import type { LinkHardware, Preset, Slot } from './preset.js';
import { loopback } from './units/loopback/loopback.js';
import { withProcessor } from './units/processor/processor.js';
import type { UnitHardware } from './units/unit.js';
import type { VlpConfig } from './units/vlp/design.js';
import { vlpEngine } from './units/vlp/engine.js';

/** The clock that the emulated UART divides, and that projections assume. */
export const NOMINAL_CLOCK_HZ = 75_000_000;

/** The clock that an FTDI chip supplies in synchronous FIFO mode; it moves a byte each cycle. */
export const FIFO_CLOCK_HZ = 60_000_000;

/** The top rate of an FT232H. It also keeps the emulated UART quick. */
const EMULATED_BAUD = 12_000_000;

export const LINK_KINDS = ['dma', 'uart', 'fifo'] as const satisfies LinkHardware['kind'][];

export function linkHardware(
  kind: LinkHardware['kind'],
  baud = EMULATED_BAUD,
  clockHz = NOMINAL_CLOCK_HZ,
): LinkHardware {
  return kind === 'uart' ? { kind, clockHz, baud } : { kind };
}

interface EngineSizes extends VlpConfig {
  /** Words of registers for programs; 0 for an engine with no sequencer. */
  readonly registerWords: number;
}

interface Contents {
  readonly vlp?: EngineSizes & { readonly queueDepth: number; readonly copies?: number };
  readonly loopbackDepth?: number;
  readonly replayBytes: number;
}

const CONTENTS = new Map<string, Contents>([
  // 512 rows fill one block RAM a lane, and give vectors of 262,144 bits. A loopback unit would
  // slow the emulator by a seventh.
  [
    'default',
    {
      vlp: { digitBits: 32, lanes: 16, rows: 512, registerWords: 32_768, queueDepth: 1024 },
      replayBytes: 8192,
    },
  ],
  [
    'dual',
    {
      vlp: { digitBits: 32, lanes: 4, rows: 128, registerWords: 4096, queueDepth: 256, copies: 2 },
      replayBytes: 4096,
    },
  ],
  [
    'small',
    {
      vlp: { digitBits: 16, lanes: 4, rows: 256, registerWords: 0, queueDepth: 256 },
      loopbackDepth: 1024,
      replayBytes: 2048,
    },
  ],
  ['loopback', { loopbackDepth: 16_384, replayBytes: 16_384 }],
]);

const LONG_PRODUCT = {
  operation: VlpOperation.VLP_MULTIPLY,
  xLength: 700,
  yLength: 700,
  precision: 1400,
  xFiller: 700,
  yFiller: 700,
};

export const PRESET_NAMES = [...CONTENTS.keys()];

export function namedPreset(
  name: string,
  link: LinkHardware = { kind: 'dma' },
  changes: Partial<EngineSizes> = {},
): Preset {
  const contents = CONTENTS.get(name);
  if (!contents) {
    const message = `there is no preset ${JSON.stringify(name)}; choose from ${PRESET_NAMES.join(', ')}`;
    throw new LonghandError('INVALID_CONFIG', message);
  }
  const { vlp, loopbackDepth, replayBytes } = contents;
  const slots: Slot[] = [];
  if (vlp) {
    const { digitBits = vlp.digitBits, lanes = vlp.lanes, rows = vlp.rows } = changes;
    // Programs need 32-bit digits, so another width leaves the sequencer out unless it is asked for.
    const { registerWords = digitBits === vlp.digitBits ? vlp.registerWords : 0 } = changes;
    const engine = vlpEngine({ digitBits, lanes, rows });
    const unit = registerWords > 0 ? withProcessor(engine, registerWords) : engine;
    const slot = { unit, operandDepth: vlp.queueDepth, resultDepth: vlp.queueDepth };
    slots.push(...Array<Slot>(vlp.copies ?? 1).fill(slot));
  } else if ((changes.digitBits ?? changes.lanes ?? changes.rows) !== undefined) {
    throw new LonghandError('INVALID_CONFIG', `the preset "${name}" has no VLP engine to resize`);
  }
  if (loopbackDepth)
    slots.push({ unit: loopback(), operandDepth: loopbackDepth, resultDepth: 2048 });
  const unchanged = Object.values<number | string | undefined>(changes).every(
    (value) => value === undefined,
  );
  return {
    name,
    link,
    slots,
    replayBytes,
    typicalRequest: name === 'default' && unchanged ? LONG_PRODUCT : undefined,
  };
}

/** A preset of the given units and nothing else, named after the first. */
export function presetOfUnits(units: readonly UnitHardware[], link: LinkHardware): Preset {
  const slots = units.map((unit) => ({ unit, operandDepth: 1024, resultDepth: 1024 }));
  return { name: units[0]?.name ?? '', link, slots, replayBytes: 4096 };
}
