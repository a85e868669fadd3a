import fc from 'fast-check';

// The same cases on every run, unless LONGHAND_SEED asks for others.
fc.configureGlobal({ seed: Number(process.env.LONGHAND_SEED ?? 1) });
