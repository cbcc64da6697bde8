// Prints the floating-point operations per second that one core reaches with nothing but fused multiply-adds.
#include <array>
#include <chrono>
#include <iostream>

#ifdef __AVX512F__
constexpr int kLanes = 8;
#else
constexpr int kLanes = 4;
#endif
using Pack = double __attribute__((vector_size(8 * kLanes)));

int main(int argc, char** /*argv*/) {
  constexpr int kRounds = 200'000'000;
  const Pack factor = Pack{} + 0.5 / argc;
  std::array<Pack, 12> chains{};
  for (std::size_t i = 0; i < chains.size(); ++i) chains[i] += static_cast<double>(i);
  const auto start = std::chrono::steady_clock::now();
  for (int round = 0; round < kRounds; ++round) {
#pragma GCC unroll 12
    for (Pack& chain : chains) chain = chain * factor + factor;
  }
  const std::chrono::duration<double> taken = std::chrono::steady_clock::now() - start;
  Pack total{};
  for (const Pack& chain : chains) total += chain;
  std::cout << 2.0 * kLanes * chains.size() * kRounds / taken.count() << '\n';
  return total[0] + total[kLanes - 1] > 0 ? 0 : 1;
}
