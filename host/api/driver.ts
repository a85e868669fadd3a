import { checkConfig } from '../../firmware-rtl/config-rules.js';
import { logToStderr } from '../../firmware-rtl/toolchain/run.js';
import type { UnitHardware } from '../../firmware-rtl/units/lib/hardware.js';
import { isCore } from '../../firmware-rtl/units/user/core/plan.js';
import type { Values } from '../../firmware-rtl/units/user/core/value-types.js';
import { defineUnit } from '../../firmware-rtl/units/user/define-unit.js';
import { codecOfUsers, type UserUnit } from '../../firmware-rtl/units/user/user-unit.js';
import { engineOf } from '../../firmware-rtl/units/vlp/engine/codec/plan.js';
import { invalidArgument, LonghandError } from '../../protocol/errors.js';
import type { UnitInfo } from '../../protocol/unit-info.js';
import type { CallOptions } from '../connection/abort.js';
import type { LinkCounters } from '../connection/channel.js';
import { Connection, DEFAULT_TIMEOUT_MS } from '../connection/connection.js';
import type { DeviceInfo } from '../connection/device-info.js';
import { complexSvd } from '../linalg/complex-svd.js';
import { leastSquares } from '../linalg/least-squares.js';
import { checkedMatrix, type Matrix } from '../linalg/matrix.js';
import { MemoryLease } from '../linalg/memory-lease.js';
import { qr } from '../linalg/qr.js';
import type { LeastSquares, MatrixOptions, Qr, Svd, SvdOptions } from '../linalg/results.js';
import { singularValues, svd } from '../linalg/svd.js';
import { defaultAddress, parseAddress } from '../link/address.js';
import { linkOpener } from '../link/open-link.js';
import type { Complex, ComplexLike, ComplexMatrix, ComplexNumber } from '../numbers/complex.js';
import type { Float } from '../numbers/float.js';
import { call } from '../ops/call.js';
import { evaluate } from '../ops/evaluate.js';
import { hardwareOfNetworks, type Network } from '../ops/network.js';
import type { Op } from '../ops/op.js';
import { checkOptions } from '../options.js';
import type { HostValue } from '../program/program.js';
import type { Resident } from '../program/resident.js';
import { sequencersOf } from '../program/sequencers.js';
import type { ValueType } from '../program/steps.js';
import { Calculator } from './calculator.js';
import type { Device, OpenOptions, OwnUnit } from './device.js';

/** Calls under way: enough to hide the link, and few enough for a pool to share out evenly. */
const CALLS_PER_UNIT = 16;
const CALLS_PER_LANE = 8;

function checkedUnits(units: readonly OwnUnit[] = []): (UserUnit | UnitHardware)[] {
  const isSound = Array.isArray(units) && units.every((unit) => Object(unit) === unit);
  checkConfig(
    isSound,
    'units',
    'a list of what defineCore(), defineUnit() or network() returns',
    typeof units,
  );
  const twin = units.find((unit) =>
    units.some((other) => other !== unit && other.name === unit.name),
  );
  checkConfig(!twin, 'units', 'named differently', `two named ${twin?.name}`);
  return units.map((unit) => (isCore(unit) ? unit : 'unit' in unit ? unit.unit : defineUnit(unit)));
}

/** What `open` returns: the public methods of a device, over its connection. */
export class Driver extends Calculator implements Device {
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
      throw invalidArgument(`timeoutMs must be a positive number; got ${timeoutMs}`);
    }
    const own = [...hardwareOfNetworks(options.networks), ...checkedUnits(options.units)];
    const codecs = own.flatMap((unit) => ('files' in unit ? [] : codecOfUsers(unit)));
    const opener = linkOpener(parseAddress(address), log, own, options.units !== undefined);
    return Driver.connect(opener, timeoutMs, codecs);
  }

  static async connect(...args: Parameters<typeof Connection.open>): Promise<Driver> {
    return new Driver(await Connection.open(...args));
  }

  private constructor(readonly connection: Connection) {
    super();
  }

  get info(): DeviceInfo {
    return this.connection.info;
  }

  get maxOperandBits(): number {
    return engineOf(this.connection.unit('vlp').info).maxOperandBits;
  }

  get capacity(): number {
    const calls = ({ family, parameters }: UnitInfo): number =>
      family === 'montgomery' ? CALLS_PER_LANE * (parameters.lanes ?? 1) : CALLS_PER_UNIT;
    return this.info.units.reduce((sum, unit) => sum + calls(unit), 0);
  }

  get counters(): LinkCounters {
    return this.connection.counters;
  }

  async store<T extends ValueType>(
    type: T,
    value: HostValue<T>,
    options?: CallOptions,
  ): Promise<Resident<T>> {
    checkOptions(options, 'store');
    return sequencersOf(this.connection).store(type, value, options);
  }

  async qr(matrix: Matrix, options: MatrixOptions = {}): Promise<Qr> {
    const copy = checkedMatrix(matrix);
    checkOptions(options, 'qr');
    return MemoryLease.use(this.connection, options, (lease) => qr(lease, copy));
  }

  async svd(matrix: Matrix, options: SvdOptions = {}): Promise<Svd> {
    const copy = checkedMatrix(matrix);
    checkOptions(options, 'svd');
    return MemoryLease.use(this.connection, options, (lease) =>
      svd(lease, copy, options.maxSweeps),
    );
  }

  async singularValues(matrix: Matrix, options: SvdOptions = {}): Promise<number[]> {
    const copy = checkedMatrix(matrix);
    checkOptions(options, 'singularValues');
    return MemoryLease.use(this.connection, options, (lease) =>
      singularValues(lease, copy, options.maxSweeps),
    );
  }

  async leastSquares(
    matrix: Matrix,
    target: ArrayLike<number>,
    options: MatrixOptions = {},
  ): Promise<LeastSquares> {
    const [copy, [wanted = []]] = [checkedMatrix(matrix), checkedMatrix([target], 'the target')];
    if (wanted.length !== copy.length)
      throw invalidArgument(
        `the target has ${wanted.length} entries, and the matrix has ${copy.length} rows`,
      );
    checkOptions(options, 'leastSquares');
    return MemoryLease.use(this.connection, options, (lease) => leastSquares(lease, copy, wanted));
  }

  async complexSvd(matrix: ComplexMatrix, options?: SvdOptions): Promise<Svd<ComplexNumber>> {
    checkOptions(options, 'complexSvd');
    return complexSvd(this.connection, matrix, options);
  }

  async evaluate(
    network: Network | string,
    inputs: Readonly<Record<string, ComplexLike>>,
    options?: CallOptions,
  ): Promise<Record<string, Float | Complex>> {
    checkOptions(options, 'evaluate');
    return evaluate(this.connection, network, inputs, options);
  }

  call(operation: string, args: readonly bigint[], options?: CallOptions): Promise<bigint[]>;
  call(core: string, inputs: object, options?: CallOptions): Promise<Values>;
  async call(operation: string, args: object, options?: CallOptions): Promise<bigint[] | Values> {
    checkOptions(options, 'call');
    return call(this.connection, operation, args, options);
  }

  protected async submit<T>(op: Op<T>, options?: CallOptions): Promise<T> {
    return (await op.onDevice(this.connection, options)).value;
  }

  close(): Promise<void> {
    return this.connection.close();
  }
}
