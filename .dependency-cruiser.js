// The import rules of docs/development.md. Type imports count.
const TESTS = String.raw`\.test\.ts$|^hil-tests/tests/`;
const UNITS = '^firmware-rtl/units/';
const UNIT_FOLDER = `${UNITS}(?!lib/)([^/]+/[^/]+)/`;
/** Every generator of RTL is built on this file. */
const RTL = String.raw`^firmware-rtl/verilog\.ts$`;
const files = (...names) => String.raw`/(${names.join('|')})(\.ts$|/)`;

const rule = (name, from, to) => ({
  name,
  severity: 'error',
  from: { ...from, pathNot: [TESTS, ...(from.pathNot ?? [])] },
  to,
});

/** Each folder may import only those after it. */
const inOrder = (folders, pathNot) =>
  folders.slice(1).map((folder, index) => {
    const earlier = folders.slice(0, index + 1).map((each) => `^${each}/`);
    return rule(`${folder}-imports-downwards`, { path: `^${folder}/`, pathNot }, { path: earlier });
  });

const HOST_LAYERS = ['cli', 'api', 'linalg', 'ops', 'program', 'connection', 'link', 'numbers'];

export default {
  forbidden: [
    rule('no-cycles', {}, { circular: true }),
    rule('no-unresolved-imports', {}, { couldNotResolve: true }),
    rule('nothing-shipped-imports-a-test', {}, { path: TESTS }),
    ...inOrder(['hil-tests', 'host', 'firmware-rtl', 'protocol'], ['^host/cli/']),
    ...inOrder(HOST_LAYERS.map((layer) => `host/${layer}`)),
    rule('only-the-command-imports-cli', { pathNot: ['^host/cli/'] }, { path: '^host/cli/' }),
    rule(
      'units-share-only-through-lib',
      { path: UNIT_FOLDER },
      { path: UNIT_FOLDER, pathNot: `${UNITS}$1/` },
    ),
    rule('lib-knows-no-unit', { path: `${UNITS}lib/` }, { path: UNITS, pathNot: `${UNITS}lib/` }),
    rule(
      'a-codec-imports-no-rtl',
      { path: `${UNITS}.*${files('codec')}` },
      { path: RTL, reachable: true },
    ),
    rule(
      'a-model-imports-no-rtl-codec-or-graph',
      { path: `${UNITS}.*${files('model')}` },
      { path: [RTL, files('codec', 'graph')], reachable: true },
    ),
    rule(
      'the-reference-shares-no-arithmetic',
      { path: '^firmware-rtl/reference/' },
      { pathNot: [`^firmware-rtl/reference/`, files('groups')], dependencyTypesNot: ['type-only'] },
    ),
    rule(
      'the-interpreter-shares-no-arithmetic',
      { path: `^host/program${files('interpreter')}` },
      { pathNot: '^firmware-rtl/reference/', dependencyTypesNot: ['type-only'] },
    ),
  ],
  options: {
    tsPreCompilationDeps: true,
    tsConfig: { fileName: 'tsconfig.json' },
    doNotFollow: { path: ['node_modules', TESTS] },
    enhancedResolveOptions: { exportsFields: ['exports'], conditionNames: ['import', 'node'] },
  },
};
