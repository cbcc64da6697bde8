// Cesarek, Saje and Zupan (2012). Values with more digits than the paper prints were recomputed independently.
#include <fmt/format.h>

#include "support/results.hpp"

namespace arcsweep::test {

TEST(Cesarek, TwistedCantileverIsLinearlyExact) {
  const Matrix f = run_example("twisted-cantilever")("flexibility");
  expect_published("Cesarek Table 5, `twisted-cantilever`: flexibility yy", 1.749623339e-3, f(1, 1), 1e-9);
  expect_published("Cesarek Table 5, `twisted-cantilever`: flexibility zz", 5.429321478e-3, f(2, 2), 1e-9);
  expect_published("Cesarek Table 5, `twisted-cantilever`: flexibility yz", -1.718743865e-3, f(1, 2), 1e-9);
}

}  // namespace arcsweep::test
