import { describe, expect, it } from 'vitest';
import { logDistance } from '../../../firmware-rtl/reference/balls.js';
import { codecOf } from '../../../firmware-rtl/units/codecs.js';
import { digitsOfValue } from '../../../firmware-rtl/units/lib/network/codec.js';
import { coneOf, GraphBuilder, inputsOf } from '../../../firmware-rtl/units/lib/network/graph.js';
import { judgeOutput, modelOf } from '../../../firmware-rtl/units/lib/network/model.js';
import { networkUnit } from '../../../firmware-rtl/units/lib/network/unit.js';
import { operatorHardware, UNITS } from '../../../firmware-rtl/units/registry.js';
import { formulaOfGraph } from '../../../firmware-rtl/units/user/network/formulas.js';
import { Float, scaledFloat } from '../../../host/numbers/float.js';
import { FloatKind } from '../../../protocol/digit-floats.js';
import { inGroups } from '../../../protocol/groups.js';
import { describeUnit } from '../../harness/catalog.js';
import { generateArguments } from '../../harness/generate-cases.js';

const hardwareOf = (name) => operatorHardware({ name, precision: 24 });
const operationsOf = (name) => describeUnit(hardwareOf(name), []).operations;
const OPERATIONS = UNITS.flatMap(({ codec }) => (codec.network ? codec.kinds : [])).flatMap(
  (name) => Object.entries(operationsOf(name)),
);

const valueOf = (re, im = 0) => ({ re: Float.from(re), im: Float.from(im) });
/** The model of a user's network with this graph, which follows the graph wherever it leads. */
const graphModel = (unit, op, graph = unit.graph) => modelOf(unit, formulaOfGraph(graph, op));

function generatedInputs(operation, count) {
  const { unit } = operation.network;
  const source = generateArguments(operation, unit.frame, 'formulas');
  const parts = operation.args.length / inputsOf(unit.graph).length - 1;
  return Array.from({ length: count }, () =>
    inGroups(source.next().value, parts + 1).map((group) =>
      valueOf(...group.slice(0, parts).map((part) => scaledFloat(part, Number(group[parts])))),
    ),
  );
}

/** Each makes a wrong node from a node's operands and its right value. */
const MUTATIONS = {
  add: [(x, y) => x.sub(y), (x, y) => x.mul(y), (x) => x],
  multiply: [(x, y) => x.add(y), (x, y) => x.div(y), (x, y) => x.mul(y).neg()],
  divide: [(x, y) => y.div(x), (x, y) => x.mul(y)],
  root: [(x) => x, (x) => x.sqrt().neg()],
  negate: [(x) => x],
  conjugate: [(x) => x],
  constant: [(right) => right.neg(), (right) => right.add(right)],
  input: [(right) => right.add(right)],
};

function mutated({ system, nodes, operations }, op, place, mutation) {
  const builder = new GraphBuilder(system);
  const signals = [];
  for (const [index, node] of nodes.entries()) {
    const operands = node.operands.map((operand) => signals[operand]);
    const right = builder.node({ ...node, operands: operands.map((signal) => signal.index) });
    signals.push(index === place ? mutation(...operands, right) : right);
  }
  const outputs = Object.entries(operations[op]).map(([name, node]) => [name, signals[node]]);
  return builder.finish({ [op]: Object.fromEntries(outputs) });
}

it('finds every operation that is made of a graph', () => {
  expect(OPERATIONS.length).toBeGreaterThanOrEqual(20);
});

describe.each(OPERATIONS)('the formula of %s', (_, operation) => {
  const { unit, op, model: formula } = operation.network;
  const cases = generatedInputs(operation, 50);

  it('agrees with the graph, and is no looser than the errors of its nodes allow', () => {
    const graph = graphModel(unit, op);
    for (const inputs of cases) {
      const allowed = formula(inputs);
      for (const [name, wide] of Object.entries(graph(inputs))) {
        if (typeof wide === 'string') {
          expect(allowed[name]).toBe(wide);
          continue;
        }
        expect(allowed[name].logRadius).toBeLessThanOrEqual(wide.logRadius + 1e-9);
        expect(logDistance(allowed[name].centre, wide.centre)).toBeLessThanOrEqual(
          wide.logRadius - 40,
        );
      }
    }
  });

  it('fails a unit in whose graph any one node is wrong', () => {
    const isCaught = (graph) => {
      const emulated = graphModel(unit, op, graph);
      // The last cases are the random ones, which find most.
      return cases.toReversed().some((inputs) => {
        const allowed = formula(inputs);
        return Object.entries(emulated(inputs)).some(([name, { centre }]) => {
          if (!centre) return false;
          const result = digitsOfValue(unit, valueOf(new Float(centre.re), new Float(centre.im)));
          return judgeOutput(unit, name, result, allowed[name]).fault;
        });
      });
    };
    const places = [...coneOf(unit.graph, Object.values(unit.graph.operations[op]))];
    const survivors = places.flatMap((place) => {
      const { op: kind } = unit.graph.nodes[place];
      return MUTATIONS[kind]
        .filter((mutation) => !isCaught(mutated(unit.graph, op, place, mutation)))
        .map((mutation) => `${kind} ${place} as ${mutation}`);
    });
    expect(survivors).toEqual([]);
    expect(isCaught(unit.graph)).toBe(false);
  });
});

it.each([
  ['online_hypot_ratio', [3, 4, -2], { z: -2.5 }],
  ['online_complex_multiply', [1, 2, 3, 4], { re: -5, im: 10 }],
  ['online_complex_divide', [1, 2, 3, 4], { re: 0.44, im: 0.08 }],
  // [0.8 0.6; -0.6 0.8] diag(10, 5) [0.96 0.28; -0.28 0.96]ᵀ
  [
    'online_svd_cell',
    [8.52, 0.64, -4.64, 5.52],
    { p: 10, q: 5, c1: 0.8, s1: 0.6, c2: 0.96, s2: 0.28 },
  ],
])('works out %s of %j', (name, inputs, outputs) => {
  const found = operationsOf(name)[name].network.model(inputs.map((input) => valueOf(input)));
  for (const [output, value] of Object.entries(outputs))
    expect(new Float(found[output].centre.re).toNumber(), output).toBeCloseTo(value, 12);
});

it('refuses one of our units that has no formula, or other inputs or outputs', () => {
  const unit = hardwareOf('online_complex_multiply');
  const described = (formulas) => networkUnit(codecOf(unit), formulas).describe(unit);
  expect(() => described({})).toThrow('online_complex_multiply has no model');
  const swapped = { inputs: 'abcd', outputs: (_, [im, re]) => ({ im, re }) };
  expect(() => described({ online_complex_multiply: swapped })).toThrow(
    'maps a, b, c, d to re, im, but its formula maps a, b, c, d to im, re',
  );
});

describe('the verdict on an output', () => {
  const { unit, model } = operationsOf('online_float_multiply').online_float_multiply.network;
  const encoded = (value) => digitsOfValue(unit, valueOf(value));
  const faultOf = (result, ...inputs) => {
    const { z } = model(inputs.map((input) => valueOf(input)));
    return judgeOutput(unit, 'z', result, z).fault;
  };

  it('allows 2^-precision of the result, and shows both values beyond that', () => {
    expect(faultOf(encoded(3 + 2 ** -23), 1.5, 2)).toBeUndefined();
    expect(faultOf(encoded(3 + 2 ** -22), 1.5, 2)).toBe(
      'it gave z = 3.000000238 but the reference gives 3, give or take 1.8e-7',
    );
    expect(faultOf(encoded(NaN), 1.5, 2)).toContain('z = nan but the reference gives 3,');
    expect(faultOf(encoded(0), Infinity, 2)).toBe('it gave z = 0 but the reference gives nan');
  });

  it("takes only the right value or an overflow at the edge of the exponents' range", () => {
    const overflow = { ...encoded(1), kind: FloatKind.OutOfRange };
    const edge = ['0x1p1023', '0x1p1022'];
    expect(faultOf(encoded('0x1p2045'), ...edge)).toBeUndefined();
    expect(faultOf(overflow, ...edge)).toBeUndefined();
    expect(faultOf(encoded('0x1p2044'), ...edge)).toContain('but the reference gives');
    expect(faultOf(overflow, '0x1p1023', '0x1p1000')).toContain('z = out of range but');
  });

  it('requires normalised digits, even where any value is allowed', () => {
    const hollow = { ...encoded(0), kind: FloatKind.Finite };
    expect(judgeOutput(unit, 'z', encoded(7), 'open').fault).toBeUndefined();
    expect(judgeOutput(unit, 'z', hollow, 'open').fault).toContain('not normalised');
  });
});
