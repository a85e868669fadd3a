import { float, network, program } from 'longhand-fpga';

const real = float(24);

export default network(
  'length',
  program({ a: real, b: real, c: real }, ({ a, b, c }) => ({
    ratio: a.mul(a).add(b.mul(b)).sqrt().div(c),
  })),
);
