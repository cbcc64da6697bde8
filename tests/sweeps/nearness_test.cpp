#include "sweeps/run/nearness.hpp"

#include <algorithm>
#include <numeric>

#include "support/results.hpp"
#include "sweeps/samplers.hpp"

namespace arcsweep::test {

namespace {

std::vector<int> rows_in_order(int count) {
  std::vector<int> rows(count);
  std::iota(rows.begin(), rows.end(), 0);
  return rows;
}

}  // namespace

// Of 1024 even points in a square, 16 fill a box of side 1/8. Each group may also reach into the boxes beside its own.
TEST(Nearness, GathersScatteredCases) {
  std::vector<std::vector<double>> parameters(3, std::vector<double>(1024, 5.0));
  for (int axis = 0; axis < 2; ++axis) sobol_sampler(3, axis, 1024)(0, parameters[axis]);
  std::vector<int> rows = rows_in_order(1024);
  order_by_nearness(rows, parameters);
  for (int axis = 0; axis < 2; ++axis) {
    double mean_width = 0;
    for (auto group = rows.begin(); group != rows.end(); group += 16) {
      const auto value = [&](int row) { return parameters[axis][row]; };
      const auto [least, greatest] = std::ranges::minmax(std::span(group, 16), {}, value);
      mean_width += (value(greatest) - value(least)) / 64;
    }
    EXPECT_LT(mean_width, 3.0 / 8);
  }
}

TEST(Nearness, KeepsEveryCaseWhateverItsNumbers) {
  constexpr double kInfinite = std::numeric_limits<double>::infinity();
  const std::array odd{kernels::kNaN, kInfinite, -kInfinite, 1e308, -1e308, 5e-324, 0.0};
  for (const int count : {1, 32, 33, 700}) {
    std::vector<std::vector<double>> parameters(20, std::vector<double>(count));
    for (std::size_t i = 0; i < parameters.size(); ++i) {
      for (int row = 0; row < count; ++row) parameters[i][row] = odd[(i + row % (2 + i)) % odd.size()];
    }
    std::vector<int> rows = rows_in_order(count);
    order_by_nearness(rows, parameters);
    std::ranges::sort(rows);
    EXPECT_EQ(rows, rows_in_order(count));
  }
}

}  // namespace arcsweep::test
