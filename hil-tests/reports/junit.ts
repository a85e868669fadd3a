import { escapeMarkup as escape } from './markup.js';

export interface JunitCase {
  readonly name: string;
  readonly seconds: number;
  readonly failure?: string;
}

export interface JunitSuite {
  readonly name: string;
  readonly seconds: number;
  readonly cases: readonly JunitCase[];
}

export function junitReport(suites: readonly JunitSuite[]): string {
  const counts = (cases: JunitSuite['cases']): string =>
    `tests="${cases.length}" failures="${cases.filter(({ failure }) => failure !== undefined).length}"`;
  const body = suites.flatMap(({ name: suite, seconds, cases }) => [
    `  <testsuite name="${escape(suite)}" ${counts(cases)} time="${seconds.toFixed(3)}">`,
    ...cases.map(({ name, failure, seconds: time }) => {
      const opening = `    <testcase classname="${escape(suite)}" time="${time.toFixed(3)}" name="${escape(name)}"`;
      if (failure === undefined) return `${opening}/>`;
      return `${opening}><failure message="${escape(failure.split('\n')[0] ?? '')}">${escape(failure)}</failure></testcase>`;
    }),
    '  </testsuite>',
  ]);
  const all = suites.flatMap(({ cases }) => cases);
  return [
    '<?xml version="1.0" encoding="UTF-8"?>',
    `<testsuites ${counts(all)}>`,
    ...body,
    '</testsuites>',
    '',
  ].join('\n');
}
