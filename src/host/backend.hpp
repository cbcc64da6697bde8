// A place to run kernels.
#pragma once

#include <memory>
#include <stdexcept>
#include <string>

#include "arcsweep/error.hpp"
#include "host/job.hpp"

namespace arcsweep {

// Used by one thread at a time.
class Worker {
 public:
  virtual ~Worker() = default;
  virtual void run(const Job& job) = 0;
};

class Backend {
 public:
  virtual ~Backend() = default;

  // "cpu" or "cuda", and the instruction set or device. Results are reproducible to the bit where both are the same.
  [[nodiscard]] virtual std::string name() const = 0;
  [[nodiscard]] virtual std::string target() const = 0;

  // How many workers keep it busy, and how many cases to give each at once.
  [[nodiscard]] virtual int workers() const = 0;
  [[nodiscard]] virtual std::int64_t batch_size(const kernels::Model& model) const = 0;

  [[nodiscard]] virtual std::unique_ptr<Worker> make_worker() const = 0;
};

}  // namespace arcsweep
