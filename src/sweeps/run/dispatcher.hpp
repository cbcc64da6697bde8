#pragma once

#include <optional>

#include "sweeps/run/batch.hpp"

namespace arcsweep {

// Hands out the tiles of a run and takes in their results, from any thread.
class Dispatcher {
 public:
  virtual ~Dispatcher() = default;

  // Nothing once the run is over.
  virtual std::optional<Index> next_tile() = 0;
  virtual void deliver(const Batch& batch) = 0;
};

// Computes tiles until there are no more.
void work_through(const Study& study, const Backend& backend, const Tiling& tiling, Dispatcher& dispatcher);

}  // namespace arcsweep
