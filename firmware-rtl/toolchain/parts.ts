import { checkConfig } from '../config-rules.js';

/** An FPGA, in nextpnr's words for it. */
export interface Part {
  readonly family: 'ecp5' | 'ice40';
  /** Such as `85k` or `up5k`. */
  readonly device: string;
  /** Such as `CABGA381` or `sg48`. */
  readonly package: string;
  /** An ECP5's speed grade. Default 6, the slowest. */
  readonly speed?: number;
}

/**
 * Yosys's own mapping takes a wire for 0.3 ns, and so chains control logic eight LUTs deep to save
 * area. On a full part a wire takes 1.5 ns. This one maps for depth alone, and uses no wide LUTs.
 */
const SHALLOW_MAPPING =
  'abc9 -maxlut 4 -W 1500 -script +&scorr;&sweep;&b;&dch;&if,-W,1500,-F,0,-A,0;&st;&sopb;&st;&dch;&if,-W,1500,-F,1,-A,0';

/** How the tools differ from one family to the next. */
export const FAMILIES = {
  ecp5: {
    devices: ['', 'um-', 'um5g-']
      .flatMap((kind) => [25, 45, 85].map((size) => `${kind}${size}k`))
      .concat('12k'),
    synthesis: (_: Part, top: string) =>
      `synth_ecp5 -nowidelut -top ${top} -run :map_luts; ${SHALLOW_MAPPING}; clean; synth_ecp5 -run map_cells:check`,
    // The static placer leaves these designs nearly a tenth faster than the usual one.
    routerOptions: ({ speed = 6 }: Part) => ['--speed', String(speed), '--placer', 'static'],
    constraints: { option: '--lpf', file: 'pins.lpf', none: '--lpf-allow-unconstrained' },
    routedOption: '--textcfg',
    packer: 'ecppack',
    packerOptions: ['--compress'],
    bitstream: 'longhand.bit',
    cells: { luts: 'TRELLIS_COMB', blockRams: 'DP16KD', multipliers: 'MULT18X18D' },
  },
  ice40: {
    devices: ['up5k', 'hx8k', 'lp8k'],
    // Eight cells share a clock enable, so rare enables are made of logic, or a full part cannot be placed.
    synthesis: ({ device }: Part, top: string) =>
      `synth_ice40 -top ${top} -abc9 -dffe_min_ce_use 8${device === 'up5k' ? ' -dsp -device u' : ''}`,
    routerOptions: () => ['--placer-heap-beta', '0.99'],
    constraints: { option: '--pcf', file: 'pins.pcf', none: '--pcf-allow-unconstrained' },
    routedOption: '--asc',
    packer: 'icepack',
    packerOptions: [],
    bitstream: 'longhand.bin',
    cells: { luts: 'ICESTORM_LC', blockRams: 'ICESTORM_RAM', multipliers: 'ICESTORM_DSP' },
  },
} as const;

export function checkPart({ family, device, package: packageName, speed = 6 }: Part): void {
  checkConfig(Object.hasOwn(FAMILIES, family), 'part.family', '"ecp5" or "ice40"', family);
  const devices: readonly string[] = FAMILIES[family].devices;
  checkConfig(devices.includes(device), 'part.device', `one of ${devices.join(', ')}`, device);
  checkConfig(
    /^[a-z]+\d+$/i.test(packageName),
    'part.package',
    'a name such as CABGA381',
    packageName,
  );
  checkConfig([6, 7, 8].includes(speed), 'part.speed', '6, 7 or 8', speed);
}
