#pragma once

#include <cstdint>
#include <random>

// Says when the far side pauses: never with seed 0, otherwise in calm and stormy spells.
class Stalls {
 public:
  explicit Stalls(uint32_t seed) : enabled_(seed != 0), random_(seed) {}

  bool now() {
    if (!enabled_) return false;
    if (random_() % 256 == 0) stormy_ = random_() % 4 == 0;
    return stormy_ ? random_() % 16 != 0 : random_() % 4 == 0;
  }

 private:
  const bool enabled_;
  std::minstd_rand random_;
  bool stormy_ = false;
};
