import { expect, it } from 'vitest';
import { htmlReport } from '../../reports/html.js';
import { junitReport } from '../../reports/junit.js';

const HOSTILE = '</script><img src=x onerror="alert(1)">&\x00\ud800';

it('keeps text as text in JUnit', () => {
  const xml = junitReport([
    {
      name: HOSTILE,
      seconds: 1,
      cases: [
        { name: HOSTILE, failure: HOSTILE, seconds: 0 },
        { name: 'fine', seconds: 0.25 },
      ],
    },
  ]);
  expect(xml.match(/<\/?\w+/g)).toEqual([
    '<testsuites',
    '<testsuite',
    '<testcase',
    '<failure',
    '</failure',
    '</testcase',
    '<testcase',
    '</testsuite',
    '</testsuites',
  ]);
  expect(xml).toContain('&#34;alert(1)&#34;&#62;&#38;\uFFFD\uFFFD');
  expect(xml).toContain('tests="2" failures="1"');
  expect(xml).toContain('time="0.250" name="fine"');
});

it('keeps text as text in HTML, charts included', () => {
  const operation = {
    op: HOSTILE,
    cases: 1,
    failed: 1,
    errorBound: 0n,
    worstError: 1n,
    costs: [{ bits: 1, cycles: 1 }],
    failure: { message: HOSTILE },
  };
  const unit = {
    unit: HOSTILE,
    device: HOSTILE,
    preset: HOSTILE,
    rtlHash: HOSTILE,
    cases: 1,
    failed: 1,
    seconds: 1,
    operations: [operation],
  };
  const html = htmlReport(
    [{ ...unit, timelines: new Map([[HOSTILE, { x: [1], y: [], z: [2] }]]) }],
    1,
    HOSTILE,
  );
  expect(html).not.toContain('<img');
  expect(html.match(/<\/script/g)).toHaveLength(2);
});
