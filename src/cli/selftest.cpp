#include <fmt/format.h>

#include "cli/commands.hpp"
#include "cli/report.hpp"
#include "host/cpu/cpu_backend.hpp"
#include "host/device/device_backend.hpp"
#include "selftest/comparison.hpp"
#include "selftest/rates.hpp"

namespace arcsweep::cli {

int selftest(bool bench) {
  std::vector<std::unique_ptr<Backend>> backends;
  for (const std::string& set : instruction_sets()) backends.push_back(make_cpu_backend(0, set));
  std::string absent;
  try {
    backends.push_back(make_device_backend(0));
  } catch (const BackendUnavailable& reason) {
    absent = fmt::format("cuda: skipped, since {}\n", reason.what());
  }
  std::vector<Comparison> comparisons;
  for (unsigned seed = 0; seed < 20; ++seed) comparisons.emplace_back(seed);
  bool passed = true;
  for (const std::unique_ptr<Backend>& backend : backends) {
    double worst = 0;
    Index cases = 0;
    for (const Comparison& comparison : comparisons) {
      worst = std::max(worst, comparison.worst_difference(*backend));
      cases += comparison.cases();
    }
    passed = passed && worst <= kAgreement;
    fmt::print("{} ({}): {}; the worst of {} cases differs from the reference by {:.1e}\n", backend->name(),
               backend->target(), worst <= kAgreement ? "passed" : "FAILED", cases, worst);
  }
  fmt::print("{}", absent);
  for (std::size_t i = 0; bench && i < backends.size(); ++i) {
    for (const auto& [workload, rate] : measure_rates(*backends[i])) {
      fmt::print("{} ({}): {} cases/s, {}\n", backends[i]->name(), backends[i]->target(), grouped(std::llround(rate)),
                 workload);
    }
  }
  return passed ? kDone : kFailed;
}

}  // namespace arcsweep::cli
