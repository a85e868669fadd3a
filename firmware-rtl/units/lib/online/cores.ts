import { accumulatingCore } from './accumulating.js';
import type { Core, CoreConfig } from './core.js';
import { divideCore, rootCore } from './dividing.js';

export function coreOf(config: CoreConfig): Core {
  if (config.kind === 'divide') return divideCore(config);
  return config.kind === 'root' ? rootCore(config) : accumulatingCore(config, config.kind);
}
