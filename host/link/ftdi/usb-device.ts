export interface UsbEndpoint {
  readonly endpointNumber: number;
  readonly direction: 'in' | 'out';
  readonly packetSize: number;
}

export interface ControlSetup {
  readonly requestType: 'vendor';
  readonly recipient: 'device';
  readonly request: number;
  readonly value: number;
  readonly index: number;
}

/** The part of usb 3's device that the FTDI driver uses, and that the chip's model provides. */
export interface UsbDevice {
  readonly vendorId: number;
  readonly productId: number;
  readonly deviceVersionMajor: number;
  /** Reading it can throw, when the device has to be opened for it. */
  readonly serialNumber: string | null;
  readonly configuration: {
    readonly interfaces: readonly {
      readonly alternate: { readonly endpoints: readonly UsbEndpoint[] };
    }[];
  } | null;
  /** The bus's name, the device's number on it, and the hubs' ports on the way to the device. */
  readonly bus: string;
  readonly address: number;
  readonly ports: readonly number[];
  /** Our own addition: whether another program has the interface. */
  isInUse(interfaceNumber: number): Promise<boolean>;
  open(): Promise<void>;
  close(): Promise<void>;
  claimInterface(interfaceNumber: number): Promise<void>;
  releaseInterface(interfaceNumber: number): Promise<void>;
  detachKernelDriver(interfaceNumber: number): Promise<void>;
  attachKernelDriver(interfaceNumber: number): Promise<void>;
  controlTransferOut(setup: ControlSetup, data: Uint8Array): Promise<unknown>;
  /** One at a time for each endpoint. After the timeout it rejects with "Cancelled". */
  transferIn(endpoint: number, length: number, timeoutMs: number): Promise<{ data?: DataView }>;
  transferOut(endpoint: number, data: Uint8Array, timeoutMs: number): Promise<unknown>;
}
