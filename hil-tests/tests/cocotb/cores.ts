// The cores that `npm run bench:cores` runs under both harnesses. usual.py and tuned.py are cocotb's tests.
import divider from '../../../examples/cores/divider.core.js';
import { encoder, joiner, multiplier, pipeline } from '../cores/cores.js';

export default [
  divider,
  pipeline('pipeline'),
  multiplier('binary32'),
  joiner('joiner'),
  encoder('cobs_encoder'),
];
