#include <fmt/format.h>

#include "support/results.hpp"

namespace arcsweep::test {

namespace {

// kBeam's quarter circle, cut in two at a node.
const char* const kTwoMembers = R"toml([nodes]
foot = [1, 0, 0]
knee = ["cos(0.5 * pi / 2)", "sin(0.5 * pi / 2)", 0]
tip = [0, 1, 0]
[[members]]
from = "foot"
to = "knee"
curve = {type = "arc", radius = 1, range = [0, "pi / 4"]}
loads = [{distributed = [0, 0, -0.002]}]
[[members]]
from = "tip"
to = "knee"
curve = {type = "arc", radius = 1, range = ["pi / 2", "pi / 4"]}
section = {type = "rectangle", depth = 0.2, width = 0.1}
loads = [{distributed = [0, 0, -0.002]}, {at = 0.4, force = [0.003, 0, 0]}]
[section]
type = "rectangle"
depth = 0.2
width = 0.1
[material]
E = 200
G = 80
[supports]
foot = "clamped"
tip = ["ux", "ry"]
[[loads]]
at = "knee"
moment = [0.001, 0.002, 0]
)toml";

}  // namespace

TEST(Frame, ClosedRingMatchesItsQuarter) {
  const Results ring = run_example("ring-frame");
  const std::array quarter{-894.5114021, -1.044098443, -0.3304044497};  // Radenkovic and Borkovic, Table 1
  for (int i = 0; i < 3; ++i) {
    EXPECT_TRUE(close(ring("node_displacement", i)(1, 1), 2 * quarter[i], 1e-9));
    EXPECT_TRUE(close(ring("node_reaction", i).row(0), reference::Vector6::Unit(1).transpose(), 1e-11));
    EXPECT_TRUE(close(ring("member_force", i)(1, 5), run_example("circular-ring")("reaction", i)(1, 5), 1e-10));
  }
}

TEST(Frame, MembersInARowAreOneBeam) {
  for (const auto& [in_frame, in_beam] :
       {std::pair{"analysis={}", "analysis={}"},
        {"analysis={method = 'nonlinear', elements = 10}", "analysis={method = 'nonlinear', elements = 20}"}}) {
    const Results frame = run(kTwoMembers, {in_frame, wanted("node_displacement node_reaction member_force")});
    const Results beam = run_beam({in_beam, "supports.end=['ux', 'ry']",
                                   "loads=[{distributed = [0, 0, -0.002]}, {at = 0.8, force = [0.003, 0, 0]}, {at = "
                                   "0.5, moment = [0.001, 0.002, 0]}]",
                                   wanted("reaction field_displacement field_force")});
    EXPECT_GT(beam("field_displacement").row(20).norm(), 0.04);
    EXPECT_TRUE(close(frame("node_displacement"), beam("field_displacement")(std::array{0, 10, 20}, Eigen::all), 1e-9));
    EXPECT_TRUE(close(frame("node_reaction")(std::array{0, 2}, Eigen::all), beam("reaction"), 1e-9));
    EXPECT_TRUE(close(frame("member_force").topRows(2), beam("field_force")(std::array{0, 10}, Eigen::all), 1e-9));
  }
}

TEST(Frame, NodesCanBeSweptAndFaultsGetAStatus) {
  const Results results = run(kTwoMembers, {"sweep.x=[1, 1.1]", "sweep.held=['clamped', 'pinned']",
                                            "nodes.foot=['x', 0, 0]", "supports.foot=held"});
  EXPECT_EQ(results.batch().status, (std::vector<std::int8_t>{0, 6, 11, 6}));
}

TEST(Frame, MistakesAreRefused) {
  EXPECT_TRUE(mentions(refusal(kTwoMembers, {"supports.fot=pinned"}), "did you mean 'foot'"));
  EXPECT_TRUE(mentions(refusal(kTwoMembers, {"nodes.spare=[0, 0, 0]"}), "no member meets this node"));
  EXPECT_TRUE(mentions(refusal(kTwoMembers, {"supports.tip=['u1']"}), "no section axes"));
  EXPECT_TRUE(mentions(refusal(kTwoMembers, {wanted("displacement")}), "node_displacement"));
}

}  // namespace arcsweep::test
