import type { GMPFunctions } from 'gmp-wasm';
import { timeCalls } from '../../../host/api/timing.js';
import { systemCodeOf } from '../../../protocol/errors.js';
import type { Kernel } from '../kernels.js';
import { timeSteps, type Peer, type PeerRun } from './peer.js';

type Rounding = Parameters<GMPFunctions['mpfr_sqrt']>[2];

/** GMP and MPFR in WebAssembly, through the low-level binding, on numbers allocated once. */
export async function gmpWasmPeer(): Promise<Peer> {
  try {
    const library = await import('gmp-wasm');
    const { binding } = await library.init();
    return async (kernel) => {
      // Frees all that the last kernel allocated.
      await binding.reset();
      return run(binding, kernel, library.mpfr_rnd_t.MPFR_RNDN);
    };
  } catch (error) {
    if (systemCodeOf(error) !== 'ERR_MODULE_NOT_FOUND') throw error;
    return () => 'it is not installed (npm install gmp-wasm)';
  }
}

function run(gmp: GMPFunctions, kernel: Kernel, nearest: Rounding): PeerRun {
  const integer = (value = 0n): number => {
    const number = gmp.mpz_t();
    gmp.mpz_init_set_str(number, gmp.malloc_cstr(value.toString(16)), 16);
    return number;
  };
  const valueOf = (number: number): bigint => {
    const text = gmp.mpz_get_str(0, 16, number);
    return BigInt(`0x${Buffer.from(gmp.mem.subarray(text, gmp.mem.indexOf(0, text))).toString()}`);
  };

  if ('op' in kernel) {
    const [z, rest] = [integer(), integer()];
    const [x = 0, y = 0, m = 0] = kernel.args.map((value) => integer(value));
    const calls = {
      mul: gmp.mpz_mul.bind(gmp, z, x, y),
      divrem: gmp.mpz_tdiv_qr.bind(gmp, z, rest, x, y),
      isqrt: gmp.mpz_sqrt.bind(gmp, z, x),
      modpow: gmp.mpz_powm.bind(gmp, z, x, y, m),
    };
    const { microseconds } = timeCalls((call) => {
      call();
    }, calls[kernel.op]);
    return { microseconds, results: (kernel.op === 'divrem' ? [z, rest] : [z]).map(valueOf) };
  }

  const { bits } = kernel;
  const binary = (name: 'add' | 'sub' | 'mul' | 'div') => {
    const operation = gmp[`mpfr_${name}`];
    return (z: number, x: number, y: number): number => (operation(z, x, y, nearest), z);
  };
  return timeSteps<number>(kernel, {
    from: (scaled) => {
      const number = gmp.mpfr_t();
      gmp.mpfr_init2(number, bits);
      gmp.mpfr_set_z_2exp(number, integer(scaled), -bits, nearest);
      return number;
    },
    toScaled: (number) => {
      const mantissa = integer();
      const exponent = gmp.mpfr_get_z_2exp(mantissa, number);
      return valueOf(mantissa) << BigInt(exponent + bits);
    },
    shift: (z, x, count) => (gmp.mpfr_mul_2si(z, x, count, nearest), z),
    operations: {
      fadd: binary('add'),
      fsub: binary('sub'),
      fmul: binary('mul'),
      fdiv: binary('div'),
      fsqrt: (z, x) => (gmp.mpfr_sqrt(z, x, nearest), z),
    },
  });
}
