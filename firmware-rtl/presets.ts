import { LonghandError } from '../protocol/errors.js';
import type { LinkHardware, Preset, Slot } from './preset.js';
import { loopback } from './units/loopback/loopback.js';
import type { VlpConfig } from './units/vlp/design.js';
import { vlpEngine } from './units/vlp/engine.js';

/** The clock that the emulated UART divides, and that projections assume. */
export const NOMINAL_CLOCK_HZ = 75_000_000;

/** The top rate of an FT232H. It also keeps the emulated UART quick. */
const EMULATED_BAUD = 12_000_000;

export const LINK_KINDS = ['dma', 'uart'] as const satisfies LinkHardware['kind'][];

export function linkHardware(
  kind: LinkHardware['kind'],
  baud = EMULATED_BAUD,
  clockHz = NOMINAL_CLOCK_HZ,
): LinkHardware {
  return kind === 'uart' ? { kind, clockHz, baud } : { kind };
}

interface Sizes {
  readonly vlp: VlpConfig;
  /** Of the engine's operand and result queues, in digits. */
  readonly queueDepth: number;
  readonly replayBytes: number;
}

const SIZES = new Map<string, Sizes>([
  // 512 rows fill one block RAM a lane, and give vectors of 262,144 bits.
  [
    'default',
    { vlp: { digitBits: 32, lanes: 16, rows: 512 }, queueDepth: 1024, replayBytes: 8192 },
  ],
  ['small', { vlp: { digitBits: 16, lanes: 4, rows: 256 }, queueDepth: 256, replayBytes: 2048 }],
]);

export const PRESET_NAMES = [...SIZES.keys()];

export function namedPreset(
  name: string,
  link: LinkHardware = { kind: 'dma' },
  changes: Partial<VlpConfig> = {},
): Preset {
  const sizes = SIZES.get(name);
  if (!sizes) {
    const message = `there is no preset ${JSON.stringify(name)}; choose ${PRESET_NAMES.join(' or ')}`;
    throw new LonghandError('INVALID_CONFIG', message);
  }
  const { vlp, queueDepth, replayBytes } = sizes;
  const { digitBits = vlp.digitBits, lanes = vlp.lanes, rows = vlp.rows } = changes;
  const slots: Slot[] = [
    {
      unit: vlpEngine({ digitBits, lanes, rows }),
      operandDepth: queueDepth,
      resultDepth: queueDepth,
    },
    { unit: loopback(), operandDepth: 4096, resultDepth: 2048 },
  ];
  return { name, link, slots, replayBytes };
}
