import * as standard from './lib/network/standard.js';
import { RADIX_2, RADIX_2J, realSystem, type DigitSystem } from '../../protocol/signed-digits.js';
import {
  demand,
  demandInteger,
  demandKnownKeys,
  demandName,
  demandPowerOfTwo,
} from '../config-rules.js';
import { fibonacciUnit } from './fibonacci/codes/rtl.js';
import type { RecordUnit, Sizes } from './lib/frame/rtl.js';
import type { FloatKindOfCore } from './lib/network/float-operator.js';
import type { Graph } from './lib/network/graph.js';
import { networkUnit } from './lib/network/rtl.js';
import { polynomialUnit, recurrenceUnit } from './online/chains/rtl.js';
import { normaliserUnit, toBinaryUnit } from './online/converters/rtl.js';
import { fixedUnit } from './online/fixed-point/rtl.js';
import { rotationFactorUnit } from './online/rotation-factors/rtl.js';
import { eMethodUnit } from './rcns/e-method/rtl.js';
import { firUnit } from './rcns/fir/rtl.js';
import { fourOperandUnit } from './rcns/four-operand-mac/rtl.js';
import { foldingUnit, fromBinaryUnit, narrowingUnit } from './rcns/recoders/rtl.js';
import { reconfigurableUnit } from './rcns/reconfigurable/rtl.js';
import { threeProductUnit } from './rcns/three-mac/rtl.js';

/** A unit of the RCNS, on-line or Fibonacci family. docs/operators.md lists the kinds and their sizes. */
export interface OperatorConfig extends Omit<Sizes, 'family' | 'name' | 'fingerprint'> {
  /** A kind, and then a number if a preset holds several of that kind. */
  readonly name: string;
}

interface Kind {
  readonly make: (sizes: Sizes) => RecordUnit;
  /** The sizes that it needs besides its precision. */
  readonly needs?: readonly (keyof Sizes)[];
  readonly precisions?: readonly [number, number];
}

export const REAL_KINDS = ['add', 'multiply', 'divide', 'root'] as const;
export const COMPLEX_KINDS = [...REAL_KINDS, 'square', 'conjugate', 'constant'] as const;

export const LEAST_PRECISION = 8;
export const MOST_PRECISION = 256;
/** The area of a parallel multiplier grows with the square of these. */
const PARALLEL = [2, 32] as const;

const network = (graph: () => Graph): Kind => ({ make: (sizes) => networkUnit(sizes, graph()) });

function basicKinds(family: string, system: DigitSystem, kinds: readonly FloatKindOfCore[]) {
  const entries = kinds.flatMap((kind): [string, Kind][] => [
    [`${family}_${kind}`, { make: (sizes) => fixedUnit(sizes, system, kind) }],
    [`${family}_float_${kind}`, network(() => standard.singleOperator(system, kind))],
  ]);
  entries.push(
    [`${family}_normalise`, { make: (sizes) => normaliserUnit(sizes, system) }],
    [`${family}_to_binary`, { make: (sizes) => toBinaryUnit(sizes, system) }],
  );
  return Object.fromEntries(entries);
}

const KINDS = new Map<string, Kind>(
  Object.entries({
    ...basicKinds('rcns', RADIX_2J, COMPLEX_KINDS),
    rcns_complex: network(standard.complexCalculator),
    rcns_from_binary: { make: fromBinaryUnit },
    rcns_narrow: { make: narrowingUnit },
    rcns_fold: { make: foldingUnit },
    rcns_fir: { make: firUnit, needs: ['taps'] },
    rcns_reconfigurable: { make: reconfigurableUnit, precisions: PARALLEL },
    rcns_three_mac: { make: threeProductUnit, precisions: PARALLEL },
    rcns_selector_mac: {
      make: (sizes) => fourOperandUnit(sizes, 'selector'),
      precisions: PARALLEL,
    },
    rcns_shift_add_mac: {
      make: (sizes) => fourOperandUnit(sizes, 'shift-add'),
      precisions: PARALLEL,
    },
    rcns_cma: { make: (sizes) => eMethodUnit(sizes, 'cma') },
    rcns_csp: { make: (sizes) => eMethodUnit(sizes, 'csp') },
    rcns_css: { make: (sizes) => eMethodUnit(sizes, 'css') },

    ...basicKinds('online', RADIX_2, REAL_KINDS),
    online_multiply_add: {
      make: (sizes) => fixedUnit(sizes, realSystem(sizes.radix ?? 2), 'multiply_add'),
      needs: ['radix'],
    },
    online_recurrence: { make: recurrenceUnit, needs: ['radix', 'unknowns', 'terms'] },
    online_polynomial: { make: polynomialUnit, needs: ['degree'] },
    online_rotation: { make: rotationFactorUnit },
    online_hypot_ratio: network(standard.hypotRatio),
    online_complex_multiply: network(standard.realComplexProduct),
    online_complex_divide: network(standard.realComplexQuotient),
    online_svd_cell: network(standard.svdCell),

    fibonacci_sign: {
      make: (sizes) => fibonacciUnit(sizes, 'sign'),
      precisions: [3, MOST_PRECISION],
    },
    fibonacci_ones: {
      make: (sizes) => fibonacciUnit(sizes, 'ones'),
      precisions: [3, MOST_PRECISION],
    },
    fibonacci_twos: {
      make: (sizes) => fibonacciUnit(sizes, 'twos'),
      precisions: [3, MOST_PRECISION],
    },
  } satisfies Record<string, Kind>),
);

export const OPERATOR_KINDS = [...KINDS.keys()];

export const kindOf = (name: string): string => name.replace(/\d+$/, '');

export function operatorUnit(config: OperatorConfig): RecordUnit {
  const { name, precision, radix } = Object(config) as OperatorConfig;
  demandName("an operator's name", name);
  const kind = KINDS.get(kindOf(name));
  demand(kind !== undefined, "an operator's name", `one of ${OPERATOR_KINDS.join(', ')}`, name);
  const { make, needs = [], precisions = [LEAST_PRECISION, MOST_PRECISION] } = kind as Kind;
  demandKnownKeys(name, config, ['name', 'precision', ...needs]);
  const missing = needs.find((size) => (config as Partial<Sizes>)[size] === undefined);
  demand(missing === undefined, name, `given ${needs.join(', ')}`, `no ${missing}`);
  demandInteger(`the precision of ${name}`, precision, ...precisions);
  if (radix !== undefined) demandPowerOfTwo('radix', radix, 2, 32);
  return make({ ...config, family: name.slice(0, name.indexOf('_')) });
}
