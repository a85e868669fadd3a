// Chains of multiply-adds: a linear recurrence, and Horner's rule.
import { MAX_DIGIT_BITS } from '../../../../protocol/digits.js';
import { checkInteger } from '../../../config-rules.js';
import { frameUnit } from '../../lib/frame/unit.js';
import codec from './codec.js';
import { polynomialModel, recurrenceModel } from './model.js';
import { polynomialDesign, recurrenceDesign } from './rtl.js';

export default frameUnit(codec, {
  online_recurrence: {
    rtl: recurrenceDesign,
    model: recurrenceModel,
    needs: ['radix', 'unknowns', 'terms'],
    check: ({ system, parameters: { unknowns = 0, terms = 0 } }) => {
      checkInteger('unknowns', unknowns, 2, Math.floor(MAX_DIGIT_BITS / system.digitBits));
      checkInteger('terms', terms, 1, unknowns - 1);
    },
  },
  online_polynomial: {
    rtl: polynomialDesign,
    model: polynomialModel,
    needs: ['degree'],
    check: ({ parameters: { degree = 0 } }) => {
      checkInteger('degree', degree, 1, 32);
    },
  },
});
