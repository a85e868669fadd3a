#!/usr/bin/env node
import { createRequire } from 'node:module';
import { Command, CommanderError } from 'commander';
import { LonghandError } from '../../protocol/errors.js';
import { addBench } from './bench.js';
import { addBuild, addFlash } from './build.js';
import { addCoverage } from './coverage.js';
import { addDemo } from './demo.js';
import { addDoctor } from './doctor.js';
import { guardOutput } from './early-end.js';
import { ExitStatus, exitStatusOf } from './exit-status.js';
import { addGenerate } from './generate.js';
import { addMatrixCommands } from './matrix.js';
import { addMutate } from './mutate.js';
import { printWarningsPlainly } from './output.js';
import { addPing } from './ping.js';
import { addReplay } from './replay.js';
import { addRun } from './run.js';
import { addSim } from './sim.js';
import { addTest } from './test.js';
import { addWrap } from './wrap.js';

const { version, description } = createRequire(import.meta.url)('longhand-fpga/package.json') as {
  version: string;
  description: string;
};

const program = new Command('longhand').description(description).version(version).exitOverride();
for (const add of [
  addDemo,
  addRun,
  addMatrixCommands,
  addWrap,
  addTest,
  addReplay,
  addMutate,
  addCoverage,
  addBench,
  addGenerate,
  addBuild,
  addFlash,
  addSim,
  addPing,
  addDoctor,
])
  add(program);

guardOutput();
printWarningsPlainly();

try {
  await program.parseAsync();
} catch (error) {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? ExitStatus.Ok : ExitStatus.Usage;
  } else if (error instanceof LonghandError) {
    console.error(`longhand: ${error.message}`);
    process.exitCode = exitStatusOf(error.code);
  } else {
    throw error;
  }
}
