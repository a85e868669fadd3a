#pragma once

// What the model of a core's waveform needs from the bench. This header comes before the model.

#include <string>
#include <vector>

// Whether the core's bench is running a job in this cycle. lh_core_probe.sv keeps it.
inline bool core_is_active = false;

// The name in the waveform of each scope that the model opens: none for the instances of `path`
// above the core, and `module` for the core. Older Verilators end a name with a space.
inline std::string shown_scope(const std::string& name, const std::vector<std::string>& path,
                               const std::string& module) {
  static size_t depth = 0;
  const std::string instance = name.substr(0, name.find(' '));
  if (depth == path.size() || instance != path[depth]) return name;
  return ++depth < path.size() ? "" : module + name.substr(instance.size());
}
