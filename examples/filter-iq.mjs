// Filters a file of interleaved I/Q samples on the device, in bounded memory, and checks every output.
//   node examples/filter-iq.mjs IN OUT [float32|int16]
// Both files are little-endian, and OUT is float32. With no arguments it makes up a file of each kind.
import assert from 'node:assert/strict';
import {
  accessSync,
  closeSync,
  createReadStream,
  mkdtempSync,
  openSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { open } from 'longhand-fpga';
import { firFilter } from 'longhand-fpga/streams';

const FORMATS = { float32: Float32Array, int16: Int16Array };

// A Hann window, turned so that it passes the band around +1/8 of the sample rate and not its mirror.
const TAPS = Array.from({ length: 15 }, (_, k) => {
  const [size, angle] = [Math.sin((Math.PI * (k + 1)) / 16) ** 2 / 8, (2 * Math.PI * k) / 8];
  return [size * Math.cos(angle), size * Math.sin(angle)];
});

async function* samplesOf(path, Format) {
  const size = 2 * Format.BYTES_PER_ELEMENT;
  let rest = Buffer.alloc(0);
  for await (const chunk of createReadStream(path)) {
    const bytes = Buffer.concat([rest, chunk]);
    const whole = bytes.length - (bytes.length % size);
    rest = bytes.subarray(whole);
    if (whole > 0) yield new Format(Uint8Array.from(bytes.subarray(0, whole)).buffer);
  }
  if (rest.length > 0) throw new Error(`${path} ends in the middle of a sample`);
}

async function filterFile(fpga, input, output, format) {
  // The chunk that is on the device, after the samples that the taps still reach.
  const history = 2 * (TAPS.length - 1);
  let recent = Array(history).fill(0);
  async function* remembered() {
    for await (const chunk of samplesOf(input, FORMATS[format])) {
      recent = [...recent.slice(-history), ...chunk];
      yield chunk;
    }
  }

  // An earlier output is never overwritten, and a missing input leaves none.
  accessSync(input);
  const file = openSync(output, 'wx');
  let [count, peak, worst] = [0, 0, 0];
  const filter = firFilter(fpga, TAPS);
  await filter(remembered()).forEach((chunk) => {
    writeFileSync(file, Float32Array.from(chunk));
    peak = recent.reduce((most, part) => Math.max(most, Math.abs(part)), peak);
    for (let at = 0; at < chunk.length; at += 2, count++) {
      let [i, q] = [chunk[at], chunk[at + 1]];
      for (const [k, [re, im]] of TAPS.entries()) {
        const [x, y] = [recent[history + at - 2 * k], recent[history + at - 2 * k + 1]];
        [i, q] = [i - (re * x - im * y), q - (re * y + im * x)];
      }
      worst = Math.max(worst, Math.hypot(i, q) / (peak || 1));
    }
  });
  closeSync(file);
  assert.ok(worst < 2 ** -24, `an output is off by ${worst} of the peak`);
  console.log(
    `${count} ${format} samples filtered; the worst error is ${worst.toExponential(1)} of the peak`,
  );
}

async function demonstrate(fpga) {
  const folder = mkdtempSync(join(tmpdir(), 'longhand-iq-'));
  try {
    for (const [format, Format] of Object.entries(FORMATS)) {
      // One tone in the band, and one in its mirror.
      const tone = (rate, index) =>
        Math.cos(2 * Math.PI * rate * (index >> 1) - ((index % 2) * Math.PI) / 2);
      const samples = Format.from(
        { length: 4000 },
        (_, index) => 9000 * (tone(0.12, index) + tone(-0.13, index)),
      );
      writeFileSync(join(folder, format), samples);
      await filterFile(fpga, join(folder, format), join(folder, `${format}.out`), format);
    }
  } finally {
    rmSync(folder, { recursive: true });
  }
}

const [input, output, format = 'float32'] = process.argv.slice(2);
let fpga;
try {
  if (input && !(output && Object.hasOwn(FORMATS, format)))
    throw new Error('give IN OUT [float32|int16]');
  fpga = await open(process.env.LONGHAND_DEVICE || 'sim?preset=fir');
  await (input ? filterFile(fpga, input, output, format) : demonstrate(fpga));
} catch (error) {
  console.error(error.message);
  process.exitCode = 1;
} finally {
  await fpga?.close();
}
