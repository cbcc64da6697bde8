#include <algorithm>

#include "host/cpu/cpu_backend.hpp"
#include "host/device/checked_backend.hpp"
#include "host/device/device_backend.hpp"
#include "selftest/comparison.hpp"
#include "support/results.hpp"

namespace arcsweep::test {

namespace {

// A back end with a small error in one number of every case.
class FaultyBackend : public Backend {
 public:
  [[nodiscard]] std::string name() const override { return "cuda"; }
  [[nodiscard]] std::string target() const override { return "faulty"; }
  [[nodiscard]] int workers() const override { return 1; }
  [[nodiscard]] std::int64_t batch_size(const kernels::Model& /*model*/) const override { return 100; }
  [[nodiscard]] std::unique_ptr<Worker> make_worker() const override { return std::make_unique<FaultyWorker>(); }

 private:
  struct FaultyWorker : Worker {
    void run(const Job& job) override {
      make_cpu_backend(1)->make_worker()->run(job);
      for (const int row : job.beam_rows) job.columns.front().rows[Index{row} * job.columns.front().width] *= 1.0001;
    }
  };
};

}  // namespace

class InstructionSet : public testing::TestWithParam<std::string> {
 protected:
  void SetUp() override {
    if (std::ranges::count(instruction_sets(), GetParam()) == 0)
      GTEST_SKIP() << "this processor or build has no " << GetParam();
  }
};

TEST_P(InstructionSet, AgreesWithTheReference) {
  for (unsigned seed = 0; seed < 32; ++seed)
    EXPECT_LT(Comparison(seed).worst_difference(*make_cpu_backend(0, GetParam())), kAgreement) << "seed " << seed;
}

TEST_P(InstructionSet, ResultsDependOnNeitherThreadsNorBatches) {
  const Study study =
      StudySource{"study.toml",
                  kBeam,
                  {"sweep.h={from = 0.01, to = 1.2, count = 13}", "sweep.turns={from = 0.1, to = 9, count = 11}",
                   "sweep.rate=[0, 1]", "curve={type = 'helix', a = 1, b = 0.7, pitch = 1, turns = 'turns'}",
                   "section.depth=h", "loads={at = 'end', force = ['exp(rate)', 'tan(h)', 'turns^h']}"}}
          .compile();
  const Batch together = run_in_memory(study, *make_cpu_backend(3, GetParam()));
  EXPECT_TRUE(same_bits(together, run_in_memory(study, *make_cpu_backend(1, GetParam()))));
  for (Index i = 0; i < study.space().cases(); i += 7) {
    const Batch alone = solve_case(study, *make_cpu_backend(1, GetParam()), position_of(i, study.space().shape()));
    ASSERT_EQ(alone.status[0], together.status[i]);
    EXPECT_TRUE(alone.status[0] != 0 ||
                std::equal(alone.quantities[2].begin(), alone.quantities[2].end(), &together.quantities[2][12 * i]))
        << i;
  }
}

INSTANTIATE_TEST_SUITE_P(Cpu, InstructionSet, testing::Values("scalar", "sse2", "avx2", "avx512"),
                         [](const auto& each) { return each.param; });

TEST(Gpu, AgreesWithTheReference) {
  std::unique_ptr<Backend> gpu;
  try {
    gpu = make_device_backend(0);
  } catch (const BackendUnavailable& reason) {
    GTEST_SKIP() << reason.what();
  }
  for (unsigned seed = 0; seed < 32; ++seed)
    EXPECT_LT(Comparison(seed).worst_difference(*gpu), kAgreement) << "seed " << seed;
}

TEST(Gpu, RunStopsIfTheCpuDisagrees) {
  const Study study = StudySource{"study.toml", kBeam, {"sweep.h=[0.1, 0.2]", "section.depth=h"}}.compile();
  EXPECT_THROW(run_in_memory(study, *check_against_cpu(std::make_unique<FaultyBackend>())), std::runtime_error);
  EXPECT_NO_THROW(run_in_memory(study, *check_against_cpu(make_cpu_backend(1))));
  EXPECT_GT(Comparison(1).worst_difference(FaultyBackend()), kAgreement);
}

}  // namespace arcsweep::test
