import { MAX_DIGIT_BITS } from '../../../protocol/digits.js';
import type { ArgumentRange } from '../../../protocol/ranges.js';
import { warnOfUnknownKeys } from '../../../protocol/warnings.js';
import { checkConfig, checkInteger, checkName } from '../../config-rules.js';
import { codecOf } from '../codecs.js';
import { mapValues } from '../lib/map-values.js';
import type { BadJob, Codec, JobLayout, Operation } from '../lib/operation.js';
import { BUILD_INPUT_KEYS, checkBuildInputs } from './build-inputs.js';
import type { UnitDescription } from './description.js';

const UNIT_KEYS = [
  ...[
    'name',
    'module',
    ...BUILD_INPUT_KEYS,
    'definedIn',
    'operandBits',
    'resultBits',
    'signedDigits',
  ],
  ...['jobFormat', 'operations', 'badJobs'],
];
const OPERATION_KEYS = [
  ...['code', 'args', 'reference', 'errorBound', 'onlineDelay', 'onlineArgs', 'adjust', 'layout'],
  ...['offeredBy', 'corners'],
];
const RANGE_KEYS = ['bits', 'signed', 'twosComplement', 'least', 'most', 'countsBits'];
const LAYOUT_KEYS = [
  ...['x', 'y', 'loadsY', 'precision', 'resultLengths', 'finish', 'decode', 'allowed'],
  ...['maxCycles', 'exactCycles'],
];
const BAD_JOB_KEYS = ['why', 'code', 'x', 'y', 'precision'];

/**
 * Checks a description of your own unit, and returns it for `open`, `fpgaTest`, `--with` or a board file.
 * A bad description throws `INVALID_CONFIG`.
 */
export function defineUnit(unit: UnitDescription): UnitDescription {
  const { name, jobFormat } = unit;
  checkName('a unit name', name);
  warnOfUnknownKeys(`the unit ${name}`, unit, UNIT_KEYS);
  checkBuildInputs(unit);
  checkInteger('operandBits', unit.operandBits, 2, MAX_DIGIT_BITS);
  checkInteger('resultBits', unit.resultBits, 2, MAX_DIGIT_BITS);
  if (jobFormat !== undefined) {
    checkInteger('jobFormat', jobFormat, 1, 127);
    const isOurs = codecOf({ name, family: name, parameters: {} }) !== undefined;
    checkConfig(!isOurs, 'a unit with a jobFormat', 'named unlike any family of ours', name);
  }
  const operations = Object.entries(Object(unit.operations) as Record<string, Operation>);
  checkConfig(operations.length > 0, 'operations', 'an object with at least one operation', 'none');
  for (const [op, operation] of operations) checkOperation(op, operation);
  return unit;
}

function checkOperation(op: string, operation: Operation): void {
  const { code = 1, args, reference, onlineDelay } = operation;
  warnOfUnknownKeys(`the operation ${op}`, operation, OPERATION_KEYS);
  checkInteger(`the code of ${op}`, code, 1, 255);
  checkConfig(typeof reference === 'function', `the reference of ${op}`, 'a function', reference);
  if (onlineDelay !== undefined) checkOnlineDelayValue(onlineDelay);
  if (typeof args !== 'function') checkRanges(op, operation, args);
}

/** No digit is later than NaN, so a check of that delay could not fail. */
export function checkOnlineDelayValue(delay: number): void {
  checkConfig(Number.isInteger(delay), 'an on-line delay', 'a whole number', delay);
}

function checkRanges(op: string, { layout }: Operation, ranges: readonly ArgumentRange[]): void {
  const isList: boolean = Array.isArray(ranges);
  checkConfig(isList && ranges.length > 0, `the args of ${op}`, 'a list of ranges', ranges);
  for (const range of ranges) {
    warnOfUnknownKeys(`an argument of ${op}`, range, RANGE_KEYS);
    checkInteger(`the bits of an argument of ${op}`, range.bits, 1, 2 ** 24);
  }
  const isPlain =
    ranges.length <= 2 && ranges.every(({ signed, twosComplement }) => !signed || twosComplement);
  checkConfig(
    isPlain || layout !== undefined,
    `${op}, with no layout,`,
    "given one or two unsigned or two's complement args",
    'others',
  );
}

/** The description, with what its functions return checked as well, each time that they are called. */
export function withCheckedCalls(unit: UnitDescription): UnitDescription {
  const operations = mapValues(unit.operations, (operation, op): Operation => {
    const { args, layout } = operation;
    return {
      ...operation,
      // These are for our own units. In a user's, they are unknown keys, which are ignored.
      judge: undefined,
      repeated: undefined,
      args: typeof args === 'function' ? (info) => checkedRangeKeys(op, args(info)) : args,
      layout: layout && ((values, info) => checkedLayout(op, layout(values, info))),
    };
  });
  const badJobs: UnitDescription['badJobs'] = (info) =>
    (unit.badJobs?.(info) ?? []).map(checkedBadJob);
  return { ...unit, operations, badJobs: unit.badJobs && badJobs };
}

function checkedRangeKeys(op: string, ranges: readonly ArgumentRange[]): readonly ArgumentRange[] {
  for (const range of ranges) warnOfUnknownKeys(`an argument of ${op}`, range, RANGE_KEYS);
  return ranges;
}

function checkedLayout(op: string, layout: JobLayout): JobLayout {
  warnOfUnknownKeys(`the layout of ${op}`, layout, LAYOUT_KEYS);
  const { maxCycles = 0 } = layout;
  checkConfig(maxCycles >= 0, `the maxCycles of ${op}`, 'a number of 0 or more', maxCycles);
  return layout;
}

function checkedBadJob(job: BadJob): BadJob {
  warnOfUnknownKeys('a bad job', job, BAD_JOB_KEYS);
  return job;
}

/** What the driver needs of a unit that `defineUnit` has checked, in the form that ours have. */
export function userCodec(unit: UnitDescription): Codec {
  const { name, jobFormat, signedDigits, operations } = withCheckedCalls(unit);
  return {
    serves: (found) => found.name === name,
    jobFormat,
    signedDigits,
    operations: () => operations,
  };
}
