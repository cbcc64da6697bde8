#include <fmt/format.h>

#include "support/results.hpp"

namespace arcsweep::test {

namespace {

// kBeam has eleven lines.
std::string with_lines(const std::string& more) { return kBeam + more; }

std::string replaced(const std::string& old_text, const std::string& new_text) {
  std::string text = kBeam;
  return text.replace(text.find(old_text), old_text.size(), new_text);
}

}  // namespace

TEST(Study, MistakesNameTheLineTheCauseAndTheFix) {
  const std::vector<std::array<std::string, 3>> mistakes{
      {replaced("depth", "dept"), "study.toml:7: unknown key 'dept'", "did you mean 'depth'"},
      {replaced("[material]", "[materail]"), "study.toml:9: unknown key", "did you mean 'material'"},
      {replaced("\"arc\"", "\"ark\""), "study.toml:2:", "did you mean 'arc'"},
      {replaced("0.2", "true"), "study.toml:7: section.depth: found true", "write a number"},
      {replaced("0.2", "'2 * h'"), "study.toml:7:", "'h' is not defined"},
      {replaced("0.2", "'sine(1)'"), "study.toml:7:", "did you mean 'sin'"},
      {replaced("0.2", "'2 ** 3'"), "study.toml:7:", "with ^"},
      {replaced("0.2", "'(1 + 2'"), "study.toml:7:", "close every bracket"},
      {replaced("0.2", "0,2"), "study.toml:7:", "decimal point"},
      {replaced("0.2", "'0,2'"), "study.toml:7:", "decimal point"},
      {replaced("0.2", "0.2 m"), "study.toml:7:", "without units"},
      {replaced("0.2", "'200 mm'"), "study.toml:7:", "no units"},
      {replaced("radius = 1", "radius = 'length'"), "study.toml:3:", "only sections, loads and twist"},
      {replaced("width = 0.1", ""), "study.toml:5:", "'width' is missing"},
      {with_lines("nu = 0.3"), "study.toml:11:", "keep one"},
      {with_lines("[sweep]\nh = [1, 2]"), "study.toml:13:", "'h' is swept but never used"},
      {with_lines("[sweep]\nh = [1]\n[constants]\nd = 'h'"), "study.toml:13:", "'h' is swept but never used"},
      {with_lines("[sweep]\nh = [0,5, 1,5]"), "study.toml:13:", "decimal commas"},
      {with_lines("[sweep]\nh = []"), "study.toml:13:", "list"},
      {with_lines("[sweep]\nt = [1]"), "study.toml:13:", "already has a meaning"},
      {with_lines("[sweep]\ncurviness = [1]"), "study.toml:13:", "name of a dataset"},
      {with_lines("[sweep]\nh = {from = 0, to = 1, count = 3, scale = 'log'}"), "study.toml:13:", "same sign"},
      {with_lines("[sweep]\nm = ['euler', 'winkle']\n[analysis]\ntheory = 'm'"),
       "study.toml:15:", "did you mean 'winkler'"},
      {with_lines("[constants]\na = 'b'\nb = 1"), "study.toml:13:", "before this use"},
      {with_lines("[analysis]\nmethod = 'transfer'"), "study.toml:12:", "needs the key 'elements'"},
      {with_lines("[analysis]\nmethod = 'transfer'\nelements = 2.5"), "study.toml:14:", "whole number"},
      {with_lines("[analysis]\ntolerance = 0"), "study.toml:13:", "from 1e-14"},
      {with_lines("[supports]\nend = ['ux', 'rw']"), "study.toml:13:", "'rw' is not known"},
      {with_lines("[[loads]]\nforce = [1, 0, 0]"), "study.toml:12:", "'at' is missing"},
      {with_lines("[[loads]]\nat = 1.5\nforce = [1, 0, 0]"), "study.toml:13:", "from 0 to 1"},
      {with_lines("[[loads]]\nat = 'end'\nforce = [1, 0]"), "study.toml:14:", "a list of 3"},
      {with_lines("[output]\nquantities = ['stifness']"), "study.toml:13:", "did you mean 'stiffness'"},
  };
  for (const auto& [text, place, advice] : mistakes) {
    EXPECT_TRUE(mentions(refusal(text), place));
    EXPECT_TRUE(mentions(refusal(text), advice));
  }
}

TEST(Study, BadCurvesAndPolygonsAreRefused) {
  const std::string nurbs =
      "curve={type = 'nurbs', degree = 1, points = [[0, 0, 0], [1, 0, 0], [1, 1, 0], [2, 1, 0]], ";
  const std::vector<std::array<std::string, 2>> mistakes{
      {"curve=[{type = 'line', from = [0, 0, 0], to = [1, 0, 0]}, {type = 'line', from = [1, 0.25, 0], to = [2, 0, "
       "0]}]",
       "piece 2 starts 0.25 away"},
      {nurbs + "knots = [0, 0, 1, 1]}", "give 6"},
      {nurbs + "knots = [0, 0, 2, 1, 3, 3]}", "rising order"},
      {nurbs + "knots = [0, 0, 1, 1, 3, 3]}", "repeated too often"},
      {nurbs + "knots = [0, 0, 1, 2, 3, 3], weights = [1, 0, 1, 1]}", "positive"},
      {"curve={type = 'parametric', x = 't^2', y = 't^3', range = [-1, 0.6]}", "cusp"},
      {"curve={type = 'parametric', x = 'sin(t)', y = 0, range = [0, 2]}", "cusp"},
      {"curve={type = 'line', from = [0, 0, 0], to = [1, 0, 0], up = [2, 0, 0]}", "`up`"},
      {"curve={type = 'points', file = 'absent.txt'}", "relative to the study"},
      {"section={type = 'polygon', points = [[0, 0], [1, 1], [1, 0], [0, 1]]}", "intersects itself"},
      {"section={type = 'polygon', points = [[0, 0], [1, 0], [0, 1]], holes = [[[2, 2], [3, 2], [2, 3]]]}",
       "hole is not inside"},
  };
  for (const auto& [change, advice] : mistakes) EXPECT_TRUE(mentions(refusal(kBeam, {change}), advice));
}

TEST(Study, DimensionsKeepTheirWrittenOrder) {
  const Results results =
      run(with_lines("[sweep]\nz = {from = 1, to = 8, count = 4, scale = 'log'}\nmodel = ['yin', 'euler']\na = [3, '2 "
                     "* c', 'pi']\n[constants]\nc = 0.25\n[analysis]\ntheory = 'model'"),
          {"curve.radius=z", "curve.range=[0, 'a']", wanted("length")});
  ASSERT_EQ(results.study().space().shape(), (std::vector<Index>{4, 2, 3}));
  for (Index i = 0; i < 24; ++i)
    EXPECT_TRUE(close(results.number("length", i), (1 << (i / 6)) * std::array{3.0, 0.5, kPi}[i % 3], 1e-14));
}

TEST(Study, ConstantThatIsSetToSeveralValuesIsSwept) {
  const Results results = run(with_lines("[constants]\nr = 1\nn = 1"),
                              {"curve.radius=r", "curve.range=[0, 'n']", "r=[2, 3]", "n=0.5", wanted("length")});
  ASSERT_EQ(results.study().space().shape(), std::vector<Index>{2});
  EXPECT_TRUE(close(results.number("length", 1), 1.5, 1e-14));
}

TEST(Study, AnyWordCanBeSwept) {
  const Results results =
      run_beam({"sweep.shape=['rectangle', 'circle']", "sweep.place=['start', 'end']", "section.type=shape",
                "section.diameter=0.3", "loads={at = 'place', force = [1, 0, 0]}"});
  EXPECT_EQ(results("displacement", 2).norm(), 0);
  EXPECT_EQ(results("displacement", 3), run_beam({"section={type = 'circle', diameter = 0.3}",
                                                  "loads={at = 'end', force = [1, 0, 0]}"})("displacement"));
}

TEST(Study, OrderOfDimensionsChangesNoNumber) {
  const Overrides sweeps{"sweep.h={from = 0.1, to = 0.6, count = 29}", "sweep.b={from = 0.7, to = 1, count = 37}"};
  const auto with = [&](int first) {
    return run_beam({sweeps[first], sweeps[1 - first], "curve={type = 'ellipse', a = 1, b = 'b', range = [0, 2]}",
                     "section.depth=h"});
  };
  const Results h_first = with(0);
  const Results b_first = with(1);
  for (Index i = 0; i < h_first.cases(); i += 11)
    EXPECT_EQ(h_first("end_stiffness", i), b_first("end_stiffness", i % 37 * 29 + i / 37));
}

TEST(Study, TilesCoverEveryCaseOnce) {
  const Tiling tiling({5, 7, 3}, {2, 3, 2});
  std::vector<int> visits(105);
  Index before = 0;
  for (Index i = 0; i < tiling.size(); before += tiling[i++].cases()) {
    EXPECT_EQ(tiling.cases_before(i), before);
    for (const CaseRange& range : tiling.ranges(tiling[i])) {
      for (Index k = 0; k < range.count; ++k) ++visits[range.first + k];
    }
  }
  EXPECT_EQ(visits, std::vector<int>(105, 1));
}

}  // namespace arcsweep::test
