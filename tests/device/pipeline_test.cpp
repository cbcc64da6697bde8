// The CUDA back end's source, compiled for Thrust's OpenMP system.
#include <gtest/gtest.h>

#include <algorithm>

#include "host/cpu/cpu_backend.hpp"
#include "host/device/checked_backend.hpp"
#include "host/device/device_backend.hpp"
#include "io/text/study_source.hpp"
#include "selftest/comparison.hpp"
#include "sweeps/run/backend_choice.hpp"

namespace arcsweep {

namespace {

Study example(const std::string& name, const std::vector<std::string>& overrides = {}) {
  return StudySource::from_file(ARCSWEEP_SOURCE_DIR "/examples/" + name + ".toml", overrides).compile();
}

void expect_same_as_cpu(const Study& study, const std::string& name) {
  const Batch device = run_in_memory(study, *choose_backend(study, {.name = "cuda"}));
  const Batch cpu = run_in_memory(study, *make_cpu_backend());
  ASSERT_EQ(device.status, cpu.status) << name;
  for (std::size_t i = 0; i < cpu.quantities.size(); ++i) {
    double largest = study.quantities()[i]->id == kernels::kError ? 1 : 0;
    double miss = 0;
    for (std::size_t k = 0; k < cpu.quantities[i].size(); ++k) {
      ASSERT_EQ(std::isnan(device.quantities[i][k]), std::isnan(cpu.quantities[i][k])) << name;
      largest = std::fmax(largest, std::abs(cpu.quantities[i][k]));
      miss = std::fmax(miss, std::abs(device.quantities[i][k] - cpu.quantities[i][k]));
    }
    EXPECT_LE(miss, 1e-7 * largest) << name << ": " << study.quantities()[i]->name;
  }
}

}  // namespace

TEST(DevicePipeline, AgreesWithTheReference) {
  for (unsigned seed = 0; seed < 32; ++seed)
    EXPECT_LT(Comparison(seed).worst_difference(*make_device_backend(0)), kAgreement) << "seed " << seed;
}

TEST(DevicePipeline, RunsTheExamplesAsTheCpuDoes) {
  for (const char* name :
       {"bend-45", "follower-load", "ring-frame", "arch-convergence", "helical-rod", "balcony", "conical-spring",
        "crane-hook", "elliptic-helix", "nurbs-cantilever", "piecewise-helix", "pretwisted-arch", "tri-web"}) {
    expect_same_as_cpu(example(name), name);
  }
}

TEST(DevicePipeline, TakesManyBatchesWithFailedCasesAmongThem) {
  expect_same_as_cpu(example("circular-ring", {"Kh={from = 0.1, to = 2.5, count = 20011}"}), "many batches");
}

}  // namespace arcsweep
