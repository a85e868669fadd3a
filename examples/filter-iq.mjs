// Filters a file of interleaved I/Q samples on the device, in bounded memory, and checks every output.
//   node examples/filter-iq.mjs IN OUT [float32|int16|int8|uint8]
// IN is WAV or raw, and OUT is raw float32; both are little-endian. With no arguments it makes up two files.
import assert from 'node:assert/strict';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { open } from 'longhand-fpga';
import { firFilter } from 'longhand-fpga/streams';
import { FORMATS, openCapture } from './iq/capture.mjs';
import { writeNewFile } from './iq/new-file.mjs';

// A Hann window, turned so that it passes the band around +1/8 of the sample rate and not its mirror.
const TAPS = Array.from({ length: 15 }, (_, k) => {
  const [size, angle] = [Math.sin((Math.PI * (k + 1)) / 16) ** 2 / 8, (2 * Math.PI * k) / 8];
  return [size * Math.cos(angle), size * Math.sin(angle)];
});

/** Gives the number of samples, and the worst error as a share of the peak. */
async function filterChunks(fpga, chunks, write) {
  // The chunk that is on the device, after the samples that the taps still reach.
  const history = 2 * (TAPS.length - 1);
  let recent = Array(history).fill(0);
  async function* remembered() {
    for await (const chunk of chunks) {
      recent = [...recent.slice(-history), ...chunk];
      yield chunk;
    }
  }

  let [count, peak, worst] = [0, 0, 0];
  const filter = firFilter(fpga, TAPS);
  await filter(remembered()).forEach((chunk) => {
    const singles = Float32Array.from(chunk);
    assert.ok(singles.every(Number.isFinite), 'an output is beyond the range of float32');
    write(singles);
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
  assert.ok(worst < 2 ** -24, `an output is off by ${worst} of the peak`);
  return { count, worst };
}

async function filterFile(fpga, input, output, format) {
  const warn = (text) => console.error(`${input}: ${text}`);
  const lose = (text) => {
    warn(text);
    process.exitCode = 1;
  };
  const { encoding, chunks } = await openCapture(input, format, { warn, lose }).catch((cause) => {
    throw new Error(`cannot read ${input}: ${cause.message}`, { cause });
  });
  if (/\.wav$/i.test(output))
    console.error(`${output}: it will hold raw float32, with no WAV header`);
  const { count, worst } = await writeNewFile(output, (write) => filterChunks(fpga, chunks, write));
  console.log(
    `${count} ${encoding} samples filtered; the worst error is ${worst.toExponential(1)} of the peak`,
  );
}

async function demonstrate(fpga) {
  const folder = mkdtempSync(join(tmpdir(), 'longhand-iq-'));
  try {
    for (const [format, Format] of Object.entries({ float32: Float32Array, int16: Int16Array })) {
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

const [input, output, format, ...extra] = process.argv.slice(2);
let fpga;
try {
  if (input && (!output || (format && !FORMATS.includes(format)) || extra.length > 0))
    throw new Error(`give IN OUT [${FORMATS.join('|')}]`);
  fpga = await open(process.env.LONGHAND_DEVICE || 'sim?preset=fir');
  await (input ? filterFile(fpga, input, output, format) : demonstrate(fpga));
} catch (error) {
  console.error(error.message);
  process.exitCode = 1;
} finally {
  await fpga?.close();
  if (input === '-') process.stdin.destroy();
}
