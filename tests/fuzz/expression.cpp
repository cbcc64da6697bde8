#include "sweeps/study/expression_parser.hpp"

extern "C" int LLVMFuzzerTestOneInput(const char* bytes, std::size_t size) {
  using namespace arcsweep;
  Graph graph;
  const auto look_up = [&](const std::string& name) {
    if (name.size() > 1) throw ExpressionError("not defined");
    return name == "t" ? graph.variable(kernels::kSlotT) : graph.parameter(name[0] % 4);
  };
  try {
    const Expr parsed = parse_expression({bytes, size}, look_up);
    substitute(derivative(derivative(parsed, kernels::kSlotT), kernels::kSlotT), kernels::kSlotT, 0.5);
  } catch (const ExpressionError&) {
    return 0;
  }
  return 0;
}
