import { logToStderr } from '../../firmware-rtl/toolchain/run.js';
import { cycleBound, engineOf, type Planner } from '../../firmware-rtl/units/vlp/engine/plan.js';
import { ResultReader } from '../../firmware-rtl/units/vlp/engine/result-reader.js';
import type { Digits } from '../../protocol/digits.js';
import { LonghandError, messageOf } from '../../protocol/errors.js';
import { abortError, onAbort } from '../connection/abort.js';
import type { LinkCounters } from '../connection/channel.js';
import { DEFAULT_TIMEOUT_MS, Session } from '../connection/connection.js';
import type { DeviceInfo } from '../connection/device-info.js';
import { Job, type JobCost, type JobSpec } from '../connection/job.js';
import { leastBusy, type UnitQueue } from '../connection/unit-queue.js';
import { complexSvd } from '../linalg/complex-svd.js';
import { leastSquares } from '../linalg/least-squares.js';
import { checkedMatrix, refuse, type Matrix } from '../linalg/matrix.js';
import { qr } from '../linalg/qr.js';
import { singularValues, svd } from '../linalg/svd.js';
import { Workbench } from '../linalg/workbench.js';
import { defaultAddress, parseAddress } from '../link/address.js';
import { linkOpener } from '../link/open-link.js';
import type { Complex, ComplexLike, ComplexMatrix, ComplexNumber } from '../numbers/complex.js';
import type { Float } from '../numbers/float.js';
import { callUnit } from '../ops/call.js';
import { evaluate } from '../ops/evaluate.js';
import {
  hardwareOfNetworks,
  type Network,
  type NetworkInputs,
  type NetworkResults,
} from '../ops/network.js';
import type { Task } from '../ops/op.js';
import { checkOptions } from '../options.js';
import type { HostValue, InputTypes, Outputs } from '../program/program.js';
import type { Resident } from '../program/resident.js';
import { Processors } from '../program/sequencers.js';
import type { ValueType } from '../program/steps.js';
import { Calculator } from './calculator.js';
import type {
  CallOptions,
  Device,
  LeastSquares,
  MatrixOptions,
  OpenOptions,
  Qr,
  Svd,
  SvdOptions,
} from './device.js';

export interface Measured<T> extends JobCost {
  readonly value: T;
}

/** Collects a job's result digits. Either method throws if they cannot be a result. */
export interface Reader<T> {
  push(digits: Digits): void;
  finish(): T;
}

/** The device, with the ways in that the command line and the test harness need as well. */
export class Driver extends Calculator implements Device {
  #processors: Processors | undefined;

  static async open(
    address: unknown = defaultAddress(),
    options: OpenOptions = {},
  ): Promise<Driver> {
    checkOptions(options);
    const { timeoutMs = DEFAULT_TIMEOUT_MS, log = logToStderr } = options;
    if (typeof address !== 'string') {
      throw new LonghandError(
        'INVALID_ADDRESS',
        `a device address is a string; got ${typeof address}`,
      );
    }
    if (!Number.isFinite(timeoutMs) || timeoutMs <= 0) {
      throw new LonghandError(
        'INVALID_ARGUMENT',
        `timeoutMs must be a positive number; got ${timeoutMs}`,
      );
    }
    const opener = linkOpener(parseAddress(address), log, hardwareOfNetworks(options.networks));
    return new Driver(await Session.open(opener, timeoutMs));
  }

  constructor(readonly session: Session) {
    super();
  }

  get info(): DeviceInfo {
    return this.session.info;
  }

  get maxOperandBits(): number {
    return engineOf(this.unit('vlp').info).maxOperandBits;
  }

  get counters(): LinkCounters {
    return this.session.counters;
  }

  get processors(): Processors {
    if (this.session.failure) throw this.session.failure;
    return (this.#processors ??= new Processors(this));
  }

  async store<T extends ValueType>(
    type: T,
    value: HostValue<T>,
    options?: CallOptions,
  ): Promise<Resident<T>> {
    checkOptions(options, 'store');
    return this.processors.store(type, value, options);
  }

  async qr(matrix: Matrix, options: MatrixOptions = {}): Promise<Qr> {
    const copy = checkedMatrix(matrix);
    checkOptions(options, 'qr');
    return Workbench.use(this, options, (bench) => qr(bench, copy));
  }

  async svd(matrix: Matrix, options: SvdOptions = {}): Promise<Svd> {
    const copy = checkedMatrix(matrix);
    checkOptions(options, 'svd');
    return Workbench.use(this, options, (bench) => svd(bench, copy, options.maxSweeps));
  }

  async singularValues(matrix: Matrix, options: SvdOptions = {}): Promise<number[]> {
    const copy = checkedMatrix(matrix);
    checkOptions(options, 'singularValues');
    return Workbench.use(this, options, (bench) => singularValues(bench, copy, options.maxSweeps));
  }

  async leastSquares(
    matrix: Matrix,
    target: ArrayLike<number>,
    options: MatrixOptions = {},
  ): Promise<LeastSquares> {
    const [copy, [wanted = []]] = [checkedMatrix(matrix), checkedMatrix([target], 'the target')];
    if (wanted.length !== copy.length)
      refuse(`the target has ${wanted.length} entries, and the matrix has ${copy.length} rows`);
    checkOptions(options, 'leastSquares');
    return Workbench.use(this, options, (bench) => leastSquares(bench, copy, wanted));
  }

  async complexSvd(matrix: ComplexMatrix, options?: SvdOptions): Promise<Svd<ComplexNumber>> {
    checkOptions(options, 'complexSvd');
    return complexSvd(this, matrix, options);
  }

  evaluate<I extends InputTypes, O extends Outputs, C extends boolean>(
    network: Network<I, O, C>,
    inputs: NetworkInputs<I, C>,
    options?: CallOptions,
  ): Promise<NetworkResults<O, C>>;
  evaluate(
    unit: string,
    inputs: Readonly<Record<string, ComplexLike>>,
    options?: CallOptions,
  ): Promise<Record<string, Float | Complex>>;
  async evaluate(
    network: Network | string,
    inputs: Readonly<Record<string, ComplexLike>>,
    options?: CallOptions,
  ): Promise<Record<string, Float | Complex>> {
    checkOptions(options, 'evaluate');
    return evaluate(this, network, inputs, options);
  }

  async call(operation: string, args: readonly bigint[], options?: CallOptions): Promise<bigint[]> {
    checkOptions(options, 'call');
    return callUnit(this, operation, args, options);
  }

  /** The least busy of the units of this name. */
  unitNamed(name: string): UnitQueue {
    if (this.session.failure) throw this.session.failure;
    const unit = leastBusy(this.session.units.filter(({ info }) => info.name === name));
    if (unit) return unit;
    const names = [...new Set(this.info.units.map((each) => each.name))].join(', ');
    const message = `the preset "${this.info.preset}" has no unit ${JSON.stringify(name)}; it has ${names}`;
    throw new LonghandError('UNSUPPORTED', message);
  }

  protected async submit<T>(task: Task<T>, options?: CallOptions): Promise<T> {
    return (await task.onDevice(this, options)).value;
  }

  close(): Promise<void> {
    return this.session.close();
  }

  /** The least busy of the family's units that are copies of its first. */
  unit(family: string): UnitQueue {
    const first = this.session.units.find(({ info }) => info.family === family);
    if (!first) {
      throw new LonghandError(
        'UNSUPPORTED',
        `the preset "${this.info.preset}" has no ${family} unit`,
      );
    }
    const copies = this.session.units.filter(({ info }) => info.name === first.info.name);
    return leastBusy(copies) ?? first;
  }

  /** Runs one operation on a VLP engine. */
  async runPlan<T>(
    planner: Planner<T>,
    options?: CallOptions,
    unit = this.unit('vlp'),
  ): Promise<Measured<T>> {
    if (this.session.failure) throw this.session.failure;
    const engine = engineOf(unit.info);
    const plan = planner(engine);
    const job = {
      ...plan,
      maxCycles: cycleBound(Math.max(plan.x.length, plan.y.length, plan.precision), engine),
    };
    return this.execute(unit, job, new ResultReader(plan, engine.digitBits), options);
  }

  /** Runs one job, whose operands are all at hand, on any unit. */
  execute<T>(
    unit: UnitQueue,
    { x, y, ...spec }: Omit<JobSpec, 'xLength' | 'yLength'> & { x: Digits; y: Digits },
    reader: Reader<T>,
    { signal }: CallOptions = {},
  ): Promise<Measured<T>> {
    if (this.session.failure) return Promise.reject(this.session.failure);
    if (signal?.aborted) return Promise.reject(abortError(signal));

    return new Promise((resolve, reject) => {
      const unwatch = onAbort(signal, () => {
        unit.cancel(job, abortError(signal));
      });
      const job = new Job(
        { ...spec, xLength: x.length, yLength: y.length },
        {
          digits: (digits) => {
            reader.push(digits);
          },
          done: (cost) => {
            unwatch();
            try {
              resolve({ value: reader.finish(), ...cost });
            } catch (cause) {
              reject(new LonghandError('PROTOCOL_ERROR', messageOf(cause), { cause }));
            }
          },
          failed: (error) => {
            unwatch();
            reject(error);
          },
        },
      );
      job.x.supply(x);
      job.y.supply(y);
      unit.add(job);
    });
  }
}
