#pragma once

// Finds the files of $readmemh and $readmemb. Verilator itself looks only in the working folder,
// and runs on with an empty memory if the file is not there. This header comes before the model.

#include <sys/stat.h>
#include <unistd.h>

#ifdef __APPLE__
#include <mach-o/dyld.h>
#endif

#include <climits>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <string>
#include <type_traits>
#include <utility>
#include <vector>

#include "verilated.h"

// The folders of the user's sources.
inline std::vector<std::string> data_folders;

inline bool is_data_file(const std::string& path) {
  struct stat found;
  return stat(path.c_str(), &found) == 0 && !S_ISDIR(found.st_mode) && access(path.c_str(), R_OK) == 0;
}

inline bool is_same_file(const std::string& one, const std::string& other) {
  struct stat a, b;
  return stat(one.c_str(), &a) == 0 && stat(other.c_str(), &b) == 0 && a.st_dev == b.st_dev && a.st_ino == b.st_ino;
}

// The folder of the design's own files, which a build keeps beside the executable.
inline std::string design_folder() {
  char path[PATH_MAX] = {};
#ifdef __APPLE__
  uint32_t size = sizeof path;
  if (_NSGetExecutablePath(path, &size) != 0) return "";
#else
  if (readlink("/proc/self/exe", path, sizeof path - 1) < 0) return "";
#endif
  const std::string executable = path;
  return executable.substr(0, executable.rfind('/')) + "/rtl/";
}

// A file that is not part of the design has a name that the RTL puts together as it runs.
inline std::string find_data_file(const std::string& name) {
  if (is_data_file(design_folder() + name)) return design_folder() + name;
  std::vector<std::string> found;
  for (const std::string& folder : data_folders) {
    if (name[0] != '/' && is_data_file(folder + "/" + name)) found.push_back(folder + "/" + name);
  }
  if (is_data_file(name)) {
    for (const std::string& other : found) {
      if (!is_same_file(name, other)) {
        std::fprintf(stderr, "Reading %s from the working folder, and not %s\n", name.c_str(), other.c_str());
      }
    }
    return name;
  }
  if (found.size() == 1) return found[0];
  std::fprintf(stderr, "@data-file %zu %s\n", found.size(), name.c_str());
  std::exit(1);
}

// The file's name is the one string among the arguments, whose order depends on the kind of memory.
template <typename Argument>
decltype(auto) with_data_file_found(Argument&& argument) {
  if constexpr (std::is_same_v<std::decay_t<Argument>, std::string>) return find_data_file(argument);
  else return std::forward<Argument>(argument);
}

template <typename... Arguments>
void read_data_file(Arguments&&... arguments) {
  VL_READMEM_N(with_data_file_found(std::forward<Arguments>(arguments))...);
}

#define VL_READMEM_N read_data_file
