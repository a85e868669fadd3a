import { complexResult, type Complex, type ComplexLike } from '../numbers/complex.js';
import type { Float, FloatLike } from '../numbers/float.js';
import { angleTask } from '../ops/angles/ops.js';
import { complexTask, type ComplexOp } from '../ops/complex/ops.js';
import {
  comparisonTask,
  divisionTask,
  floatTask,
  modpowTask,
  productTask,
  programTask,
  rootTask,
  type Task,
} from '../ops/op.js';
import { checkOptions } from '../options.js';
import type { InputTypes, Outputs, Program, Results } from '../program/program.js';
import type {
  AngleOptions,
  Arithmetic,
  CallOptions,
  ComplexOptions,
  FloatOptions,
  Inputs,
  QuotientAndRemainder,
} from './device.js';

/** Turns each call into a task. A device, a pool and the automatic mode differ only in where it goes. */
export abstract class Calculator implements Arithmetic {
  protected abstract submit<T>(task: Task<T>, options?: CallOptions): Promise<T>;

  abstract close(): Promise<void>;

  async mul(a: bigint, b: bigint, options?: CallOptions): Promise<bigint> {
    return this.#start(productTask(a, b), options);
  }

  async divrem(a: bigint, b: bigint, options?: CallOptions): Promise<QuotientAndRemainder> {
    return this.#start(divisionTask(a, b), options);
  }

  async isqrt(a: bigint, options?: CallOptions): Promise<bigint> {
    return this.#start(rootTask(a), options);
  }

  async modpow(
    base: bigint,
    exponent: bigint,
    modulus: bigint,
    options?: CallOptions,
  ): Promise<bigint> {
    return this.#start(modpowTask(base, exponent, modulus), options);
  }

  async fadd(x: FloatLike, y: FloatLike, options?: FloatOptions): Promise<Float> {
    return this.#start(floatTask('add', x, y, options), options);
  }

  async fsub(x: FloatLike, y: FloatLike, options?: FloatOptions): Promise<Float> {
    return this.#start(floatTask('sub', x, y, options), options);
  }

  async fmul(x: FloatLike, y: FloatLike, options?: FloatOptions): Promise<Float> {
    return this.#start(floatTask('mul', x, y, options), options);
  }

  async fdiv(x: FloatLike, y: FloatLike, options?: FloatOptions): Promise<Float> {
    return this.#start(floatTask('div', x, y, options), options);
  }

  async fsqrt(x: FloatLike, options?: FloatOptions): Promise<Float> {
    return this.#start(floatTask('sqrt', x, 0, options), options);
  }

  async fcmp(x: FloatLike, y: FloatLike, options?: FloatOptions): Promise<number> {
    return this.#start(comparisonTask(x, y, options), options);
  }

  async sincos(angle: FloatLike, options?: AngleOptions): Promise<{ sin: Float; cos: Float }> {
    const [sin, cos] = (await this.#start(angleTask('sincos', [angle], options), options)) as [
      Float,
      Float,
    ];
    return { sin, cos };
  }

  async atan2(y: FloatLike, x: FloatLike, options?: AngleOptions): Promise<Float> {
    return (await this.#start(angleTask('atan2', [y, x], options), options))[0] as Float;
  }

  async hypot(x: FloatLike, y: FloatLike, options?: AngleOptions): Promise<Float> {
    return (await this.#start(angleTask('hypot', [x, y], options), options))[0] as Float;
  }

  async rotate(
    x: FloatLike,
    y: FloatLike,
    angle: FloatLike,
    options?: AngleOptions,
  ): Promise<{ x: Float; y: Float }> {
    const turned = (await this.#start(angleTask('rotate', [x, y, angle], options), options)) as [
      Float,
      Float,
    ];
    return { x: turned[0], y: turned[1] };
  }

  async cadd(x: ComplexLike, y: ComplexLike, options?: ComplexOptions): Promise<Complex> {
    return this.#complex('cadd', [x, y], options);
  }

  async csub(x: ComplexLike, y: ComplexLike, options?: ComplexOptions): Promise<Complex> {
    return this.#complex('csub', [x, y], options);
  }

  async cmul(x: ComplexLike, y: ComplexLike, options?: ComplexOptions): Promise<Complex> {
    return this.#complex('cmul', [x, y], options);
  }

  async cfma(
    x: ComplexLike,
    y: ComplexLike,
    w: ComplexLike,
    options?: ComplexOptions,
  ): Promise<Complex> {
    return this.#complex('cfma', [x, y, w], options);
  }

  async cdiv(x: ComplexLike, y: ComplexLike, options?: ComplexOptions): Promise<Complex> {
    return this.#complex('cdiv', [x, y], options);
  }

  async csqrt(x: ComplexLike, options?: ComplexOptions): Promise<Complex> {
    return this.#complex('csqrt', [x], options);
  }

  async run<I extends InputTypes, O extends Outputs>(
    program: Program<I, O>,
    inputs: Inputs<I>,
    options?: CallOptions,
  ): Promise<Results<O>> {
    return this.#start(programTask(program, inputs), options);
  }

  async #complex(
    op: ComplexOp,
    operands: ComplexLike[],
    options?: ComplexOptions,
  ): Promise<Complex> {
    return complexResult(await this.#start(complexTask(op, operands, options), options));
  }

  #start<T>(task: Task<T>, options?: CallOptions): Promise<T> {
    checkOptions(options, task.op);
    return this.submit(task, options);
  }
}
