// Runs studies for the tests.
#pragma once

#include <gtest/gtest.h>

#include <Eigen/Core>

#include "io/text/study_source.hpp"
#include "selftest/reference.hpp"
#include "sweeps/run/sweep.hpp"

namespace arcsweep::test {

using kernels::kPi;
using kernels::Status;
using Matrix = Eigen::MatrixXd;
using Overrides = std::vector<std::string>;

class Results {
 public:
  explicit Results(StudySource source, const std::string& instruction_set = {});

  [[nodiscard]] const Study& study() const { return study_; }
  [[nodiscard]] const Batch& batch() const { return batch_; }
  [[nodiscard]] Index cases() const { return study_.space().cases(); }
  [[nodiscard]] Status status(Index index = 0) const { return static_cast<Status>(batch_.status.at(index)); }

  // One case's quantity, with its last dimension as the columns. The case must be ok.
  [[nodiscard]] Matrix operator()(const std::string& quantity, Index index = 0) const;
  [[nodiscard]] double number(const std::string& quantity, Index index = 0) const {
    return (*this)(quantity, index)(0, 0);
  }

 private:
  Study study_;
  Batch batch_;
};

Results run(const std::string& text, const Overrides& overrides = {});
Results run_example(const std::string& name, const Overrides& overrides = {});

// The message with which a study is refused.
std::string refusal(const std::string& text, const Overrides& overrides = {});

// A steel cantilever: a quarter circle of unit radius and a 0.2 by 0.1 rectangle. Overrides make it what a test needs.
Results run_beam(const Overrides& overrides);
extern const char* const kBeam;
inline constexpr double kYoung = 200;
inline constexpr double kShearModulus = 80;

std::string wanted(const std::string& quantities);

double relative_difference(const Matrix& found, const Matrix& expected);
testing::AssertionResult close(const Matrix& found, const Matrix& expected, double tolerance);
testing::AssertionResult close(double found, double expected, double tolerance);
testing::AssertionResult mentions(const std::string& text, const std::string& part);
bool same_bits(const Batch& a, const Batch& b);

// Checks a value against a source. With ARCSWEEP_VALIDATION_TABLE set, also adds a row to the file that it names.
void expect_published(const std::string& source, double published, double ours, double relative_tolerance);

}  // namespace arcsweep::test
