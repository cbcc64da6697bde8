#include <fmt/format.h>

#include "support/results.hpp"
#include "sweeps/study/expression_parser.hpp"

namespace arcsweep::test {

namespace {

double value_of(const std::string& text) {
  return parse_expression(text, [](const std::string&) { return Expr(3.0); }).constant();
}

}  // namespace

TEST(Expression, FollowsTheUsualPrecedence) {
  const std::vector<std::pair<std::string, double>> cases{
      {"1 + 2 * 3", 7},   {"-x^2", -9},       {"2^3^2", 512}, {"2^-1", 0.5},
      {"8 / 4 / 2", 1},   {"1 - 2 - 3", -4},  {"(-2)^3", -8}, {"min(4, x, 5) + max(1,2)", 5},
      {"180 * deg", kPi}, {"1.5D-3", 0.0015}, {".5e1", 5},    {"0^0", 1}};
  for (const auto& [text, value] : cases) EXPECT_DOUBLE_EQ(value_of(text), value) << text;
  for (const char* text : {"(-2)^0.5", "max(1, sqrt(-1))", "min(sqrt(-1), 1)"})
    EXPECT_TRUE(std::isnan(value_of(text))) << text;
}

TEST(Expression, KernelsEvaluateEveryFunctionAsTheLibraryDoes) {
  const std::vector<std::pair<std::string, double (*)(double)>> functions{
      {"sin(x)", std::sin},
      {"cos(x)", std::cos},
      {"tan(x)", std::tan},
      {"asin(x)", std::asin},
      {"acos(x)", std::acos},
      {"atan(x)", std::atan},
      {"sinh(x)", std::sinh},
      {"cosh(x)", std::cosh},
      {"tanh(x)", std::tanh},
      {"exp(x)", std::exp},
      {"log(x)", std::log},
      {"sqrt(x)", std::sqrt},
      {"abs(-x)", std::abs},
      {"x^x", [](double x) { return std::pow(x, x); }},
      {"sin(-40 * x)", [](double x) { return std::sin(-40 * x); }},
      {"cos(4e6 * x)", [](double x) { return std::cos(4e6 * x); }}};
  for (const auto& [text, function] : functions) {
    const Results results =
        run_beam({"sweep.x={from = 0.01, to = 0.99, count = 37}",
                  fmt::format("loads={{at = 'start', force = ['{}', 0, 0]}}", text), wanted("reaction")});
    for (Index i = 0; i < results.cases(); ++i) {
      EXPECT_TRUE(close(-results("reaction", i)(0, 0), function(results.study().space().parameters[0].value(i)), 2e-15))
          << text;
    }
  }
}

TEST(Expression, ExponentialsTakeHugeNumbersAndPassOnNaNs) {
  const Results results =
      run_beam({"sweep.x=[1e14, nan, 2]", "loads={at = 'start', force = ['exp(-x^9)', 'tanh(x^9)', '0.5^x']}",
                wanted("reaction")});
  EXPECT_EQ(results("reaction", 0).row(0), Eigen::RowVectorXd::Unit(6, 1) * -1);
  EXPECT_EQ(results.status(1), Status::kNotFinite);
  EXPECT_TRUE(close(results("reaction", 2)(0, 2), -0.25, 1e-15));
}

TEST(Expression, DerivativesMatchDifferences) {
  Graph graph;
  for (const char* text :
       {"sin(t) * cos(2 * t) / tan(t)", "asin(t) + acos(t^2) * atan(t)", "sinh(t) - cosh(t) * tanh(2 * t)",
        "exp(-t) * log(t) + sqrt(t)", "t^t + 2^t + t^2.5", "abs(t - 1) + min(t, 1 - t) * max(t^2, t)"}) {
    const Expr f = parse_expression(text, [&](const std::string&) { return graph.variable(kernels::kSlotT); });
    const auto at = [](const Expr& g, double t) { return substitute(g, kernels::kSlotT, t).constant(); };
    EXPECT_TRUE(close(at(derivative(f, kernels::kSlotT), 0.3), (at(f, 0.3 + 1e-6) - at(f, 0.3 - 1e-6)) / 2e-6, 1e-8))
        << text;
  }
}

TEST(Expression, AffineFormsKeepTheValueAndLeaveOnlyTheCore) {
  Graph graph;
  const auto parse = [&](const std::string& text) {
    return parse_expression(text, [&](const std::string& name) {
      return name == "t" ? graph.variable(kernels::kSlotT) : graph.parameter(0);
    });
  };
  const auto value = [](const Expr& f) { return evaluate(substitute(f, kernels::kSlotT, 0.3), std::array{1.7}); };
  const std::vector<std::pair<std::string, std::string>> cores{{"2 - (a * sin(t) - 3) / a^2 + a", "sin(t)"},
                                                               {"-(a - t) * 5", "t"},
                                                               {"3 * (a / t) - 1", "a / t"},
                                                               {"a * (t + t^2)", "t + t^2"},
                                                               {"max(t, a) + 1", "max(t, a)"},
                                                               {"a + 2", "0"}};
  for (const auto& [text, core] : cores) {
    const Affine form = split_affine(parse(text));
    EXPECT_TRUE(form.core.same_as(parse(core))) << text;
    EXPECT_TRUE(close(value(form.offset + form.scale * form.core), value(parse(text)), 1e-15)) << text;
  }
}

}  // namespace arcsweep::test
