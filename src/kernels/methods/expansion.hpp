#pragma once

#include <array>

namespace arcsweep::kernels {

inline constexpr int kMostTerms = 20;

// How the compliance is expanded in Chebyshev polynomials of the curvature, for all cases of a job.
struct Expansion {
  int terms;
  int entries;                                                       // of the compliance that can be other than zero
  std::array<int, 12> terms_of;                                      // fewer for an entry that is a polynomial
  std::array<double, kMostTerms> node;                               // on [-1, 1]
  std::array<std::array<double, kMostTerms>, kMostTerms> transform;  // from the values there to the coefficients
};

}  // namespace arcsweep::kernels
