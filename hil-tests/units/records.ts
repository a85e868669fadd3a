import type { RecordUnit } from '../../firmware-rtl/units/lib/frame/rtl.js';
import { answersOf, recordJob, type Answer, type Question } from '../../host/operators/records.js';
import type { BadJob } from '../harness/description.js';
import type { JudgedLayout, Verdict } from '../harness/verdict.js';

export function recordLayout(
  unit: RecordUnit,
  question: Question,
  judge: (answers: Answer[], expected: readonly bigint[]) => Verdict,
): JudgedLayout {
  const { x, y, maxCycles, answers } = recordJob(unit, question);
  return {
    x,
    y,
    loadsY: true,
    maxCycles,
    judge: (digits, expected) => judge(answersOf(unit, digits, answers), expected),
  };
}

/** A delay shows only while some of the record is still to come. */
export function showableDelay({ lag, shape }: RecordUnit): number | undefined {
  return lag !== undefined && lag + 2 <= shape.recordBeats ? lag : undefined;
}

/** Jobs of the wrong shape. */
export function misshapenJobs({ shape }: RecordUnit): BadJob[] {
  const zeros = (count: number): number[] => Array<number>(count).fill(0);
  const sound = { code: 1, x: zeros(shape.recordBeats), y: zeros(shape.settingBeats) };
  const beats = (why: string, count: number): BadJob => ({ ...sound, why, x: zeros(count) });
  return [
    { ...sound, why: 'an unknown operation', code: shape.operations + 1 },
    { ...sound, why: 'a precision', precision: 1 },
    { ...sound, why: 'too long a setting', y: zeros(shape.settingBeats + 1) },
    beats('too many beats', shape.recordBeats * shape.mostRecords + 1),
    ...(shape.recordBeats > 0 ? [beats('no beats', 0)] : []),
    // A unit that answers each record has begun to by the time that it knows.
    ...(shape.recordBeats > 1 && (shape.summed || shape.mostRecords === 1)
      ? [beats('part of a record', shape.recordBeats - 1)]
      : []),
  ];
}
