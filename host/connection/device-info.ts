import { codecOf } from '../../firmware-rtl/units/codecs.js';
import { serves } from '../../firmware-rtl/units/lib/codec.js';
import type { Codec } from '../../firmware-rtl/units/lib/operation.js';
import { MAX_DIGIT_BITS } from '../../protocol/digits.js';
import { LonghandError } from '../../protocol/errors.js';
import { DeviceInfo as DeviceInfoMessage } from '../../protocol/messages.js';
import { FIRST_JOB_FORMAT, type UnitInfo } from '../../protocol/unit-info.js';
import { warnOnce } from '../../protocol/warnings.js';

/** What the device says of itself at connect. */
export interface DeviceInfo {
  readonly preset: string;
  readonly rtlHash: string;
  readonly units: readonly UnitInfo[];
}

export function decodeDeviceInfo(bytes: Uint8Array): DeviceInfo {
  const { preset, rtlHash, units } = DeviceInfoMessage.decode(bytes);
  if (units.length === 0) throw new LonghandError('PROTOCOL_ERROR', 'the device lists no units');
  // Only the first release reports no job format.
  if (
    units.some(
      ({ family, jobFormat, parameters }) =>
        family === 'cordic' && !jobFormat && parameters?.rotators,
    )
  ) {
    warnOnce(
      "the device is from Longhand's first release, whose CORDIC unit gives wrong results on a board built with Yosys; build and flash the board again",
    );
  }
  return {
    preset,
    rtlHash,
    units: units.map((unit) => {
      const size = (
        name: 'operandBits' | 'resultBits' | 'operandDepth' | 'jobDepth',
        most: number,
      ): number => {
        const value = unit[name] ?? 0;
        if (value >= 1 && value <= most) return value;
        throw new LonghandError('PROTOCOL_ERROR', `the device gives ${value} as a unit's ${name}`);
      };
      return {
        name: unit.name ?? '',
        family: unit.family ?? '',
        operandBits: size('operandBits', MAX_DIGIT_BITS),
        resultBits: size('resultBits', MAX_DIGIT_BITS),
        operandDepth: size('operandDepth', 0x8000),
        jobDepth: size('jobDepth', 0x1000),
        rtlHash: unit.rtlHash ?? '',
        parameters: { ...unit.parameters },
        jobFormat: unit.jobFormat || FIRST_JOB_FORMAT,
      };
    }),
  };
}

/** Why the device must not be used, if a unit lays its jobs out in a way that its codec does not know. */
export function jobFormatMismatch(
  { units }: DeviceInfo,
  userCodecs: readonly Codec[],
): LonghandError | undefined {
  for (const unit of units) {
    const own = userCodecs.find((codec) => serves(codec, unit));
    const codec = own ?? codecOf(unit);
    const misfit = codec?.misfit?.(unit);
    if (misfit) {
      const message = `the device's unit ${unit.name} ${misfit}; build and flash the board again`;
      return new LonghandError('VERSION_MISMATCH', message);
    }
    const known = codec?.jobFormat ?? FIRST_JOB_FORMAT;
    if (!codec || unit.jobFormat === known || (!own && unit.jobFormat < known)) continue;
    const advice = own
      ? `its description has ${known};`
      : `this Longhand knows up to ${known}; upgrade Longhand, or`;
    return new LonghandError(
      'VERSION_MISMATCH',
      `the device's unit ${unit.name} has job format ${unit.jobFormat}, and ${advice} build and flash the board again`,
    );
  }
  return undefined;
}
