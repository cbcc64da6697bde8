// Loads, supports and fields, against textbook beams and against equilibrium.
#include <fmt/format.h>

#include <Eigen/Geometry>

#include "support/results.hpp"

namespace arcsweep::test {

namespace {

const char* const kStraight = "curve={type = 'line', from = [0, 0, 0], to = [2, 0, 0]}";
const char* const kCoil = "curve={type = 'helix', a = 1, b = 0.8, pitch = 2, turns = 0.7, twist = '0.5 * s'}";
constexpr double kInertia = 0.1 * 0.008 / 12;

// The five-point central difference of the rows of a field.
Eigen::VectorXd slope(const Matrix& field, int station, double step) {
  return (field.row(station - 2) - 8 * field.row(station - 1) + 8 * field.row(station + 1) - field.row(station + 2))
             .transpose() /
         (12 * step);
}

Matrix to_section(const Matrix& axes, Index station) {
  Matrix turn = Matrix::Zero(6, 6);
  turn.topLeftCorner(3, 3) = turn.bottomRightCorner(3, 3) = axes.middleRows(3 * station, 3);
  return turn;
}

}  // namespace

TEST(Loads, PointLoadOnAClampedBeam) {
  const Results results =
      run_beam({kStraight, "analysis.theory=euler", "supports.end=clamped", "sweep.a=[0, 0.3, 0.5, 0.95, 1]",
                "loads={at = 'a', force = [0, -1, 0]}", wanted("reaction load_vector max_stress field_displacement")});
  for (Index i = 0; i < results.cases(); ++i) {
    const double a = results.study().space().parameters[0].value(i);
    const double b = 1 - a;
    const Matrix expected{{0, b * b * (1 + 2 * a), 0, 0, 0, 2 * a * b * b},
                          {0, a * a * (1 + 2 * b), 0, 0, 0, -2 * a * a * b}};
    EXPECT_TRUE(close(results("reaction", i), expected, 1e-12));
    EXPECT_TRUE(close(-results("load_vector", i), expected.transpose().reshaped(1, 12), 1e-12));
    EXPECT_NEAR(results.number("max_stress", i), 2 * a * b * std::max(a, b) * 0.1 / kInertia, 1e-9);
  }
  EXPECT_TRUE(close(results("field_displacement", 2)(10, 1), -8 / (192 * kYoung * kInertia), 1e-12));
}

TEST(Loads, TriangularLoadOnASimpleBeamPeaksBetweenStations) {
  const Results beam =
      run_beam({kStraight, "supports={start = ['ux', 'uy', 'uz', 'rx'], end = ['uy', 'uz']}",
                "loads={distributed = [0, '-s / length', 0]}", wanted("reaction max_stress field_shear_stress")});
  EXPECT_TRUE(close(beam("reaction").col(1), Eigen::Vector2d(1.0 / 3, 2.0 / 3), 1e-12));
  EXPECT_TRUE(close(beam.number("max_stress"), 4 / (9 * std::sqrt(3)) * 0.1 / kInertia, 1e-12));
  EXPECT_TRUE(close(beam("field_shear_stress")(20, 0), 1.5 * (2.0 / 3) / 0.02, 1e-12));
}

TEST(Loads, PatchOfLoadIsIntegratedExactly) {
  const Results beam =
      run_beam({kStraight, "loads={distributed = [0, 'max(0, 0.02 - abs(s - 1.234))', 0]}", wanted("reaction")});
  EXPECT_TRUE(close(beam("reaction").row(0), reference::Vector6(0, -4e-4, 0, 0, 0, -4e-4 * 1.234).transpose(), 1e-9));
}

TEST(Loads, PressureOnARingGivesHoopForceAlone) {
  const Results ring = run_beam({"supports={start = ['u1', 'u3', 'r1', 'r2', 'r3'], end = ['u1', 'r3']}",
                                 "loads={distributed = [0, 3, 0], axes = 'section'}", "analysis.theory=timoshenko",
                                 wanted("field_force")});
  for (int station = 0; station < 21; ++station)
    EXPECT_TRUE(close(ring("field_force").row(station), -3 * reference::Vector6::Unit(0).transpose(), 1e-11));
}

TEST(Loads, SectionAxesAreThoseAtTheLoad) {
  const Matrix in_section =
      run_beam({"loads={at = 0.5, force = [1, 0, 0], moment = [0, 2, 0], axes = 'section'}"})("displacement");
  EXPECT_TRUE(close(
      in_section,
      run_beam({"loads={at = 0.5, force = ['-sqrt(0.5)', 'sqrt(0.5)', 0], moment = ['-sqrt(2)', '-sqrt(2)', 0]}"})(
          "displacement"),
      1e-12));
}

TEST(Loads, LoadOffTheBeamGetsAStatus) {
  const Results results = run_beam({"sweep.a=[0.5, 1.01, -0.1]", "loads={at = 'a', force = [1, 0, 0]}"});
  EXPECT_EQ(results.batch().status, (std::vector<std::int8_t>{0, 15, 15}));
}

TEST(Supports, MechanismIsReportedCaseByCase) {
  const Results results = run_beam({"sweep.angle=[1, 'pi', 2]", "curve.range=[0, 'angle']",
                                    "supports={start = ['ux', 'uy', 'uz', 'ry'], end = 'pinned'}",
                                    "loads={at = 'end', moment = [0, 0, 1]}"});
  EXPECT_EQ(results.batch().status, (std::vector<std::int8_t>{0, 6, 0}));
  const Results words =
      run_beam({"sweep.held=['free', 'pinned', 'clamped']", "supports={start = 'pinned', end = 'held'}",
                "loads={at = 'start', moment = [0, 0, 1]}"});
  EXPECT_EQ(words.batch().status, (std::vector<std::int8_t>{6, 6, 0}));
}

TEST(Supports, DofHeldTwiceIsHeldOnce) {
  const auto with = [](const std::string& end) {
    return run_beam({"supports.end=" + end, "loads={at = 'end', force = [1, 2, 3]}"})("displacement");
  };
  EXPECT_TRUE(close(with("['ux', 'u1']"), with("['ux']"), 1e-13));
  EXPECT_TRUE(close(with("['u2', 'r1']"), with("['uy', 'rx']"), 1e-13));
}

TEST(Fields, SatisfyEquilibriumAndTheSectionLaw) {
  const Results beam = run_beam(
      {kCoil, "section.offset=[0.02, 0.03]", "supports={start = 'pinned', end = 'clamped'}", "output.stations=401",
       "loads=[{distributed = ['s', 0, -1]}, {distributed_moment = [0.3, 0, 0], axes = 'section'}, {at = 0.5, force = "
       "[0, 2, 0]}]",
       wanted("length displacement field_axes field_force field_displacement section_compliance")});
  const Matrix axes = beam("field_axes");
  const Matrix local = beam("field_force");
  const Matrix motion = beam("field_displacement");
  Matrix force = local;
  for (int i = 0; i < 401; ++i) force.row(i) = local.row(i) * to_section(axes, i);
  const double step = beam.number("length") / 400;
  for (const int i : {7, 150, 333}) {
    const Eigen::Vector3d tangent = axes.row(Index{3} * i);
    reference::Vector6 load;
    load << i * step, 0, -1, 0.3 * tangent + tangent.cross(Eigen::Vector3d(force.row(i).head(3)));
    EXPECT_TRUE(close(slope(force, i, step), -load, 1e-7));
    Eigen::VectorXd strain = slope(motion, i, step);
    strain.head(3) += tangent.cross(Eigen::Vector3d(motion.row(i).tail(3)));
    EXPECT_TRUE(close(to_section(axes, i) * strain,
                      beam("section_compliance").middleRows(Index{6} * i, 6) * local.row(i).transpose(), 1e-6));
  }
  EXPECT_NEAR(force(201, 1) - force(200, 1), -2, 1e-11);
  EXPECT_TRUE(close(motion(std::array{0, 400}, Eigen::all), beam("displacement"), 1e-10));
}

// Radenkovic and Borkovic, section 5: the strains come from the basis functions alone, by differences.
TEST(Fields, WeakFormOfTheBasisFunctionsGivesTheStiffness) {
  constexpr int kSteps = 600;
  const Results beam = run_beam({kCoil, "section.depth=0.5", fmt::format("output.stations={}", kSteps + 1),
                                 wanted("length stiffness field_axes section_compliance basis_functions")});
  const Matrix basis = beam("basis_functions");
  const Matrix axes = beam("field_axes");
  const Matrix law = beam("section_compliance");
  const double step = beam.number("length") / kSteps;
  const auto at = [&](Index station) { return basis.middleRows(6 * station, 6); };
  Matrix stiffness = Matrix::Zero(12, 12);
  for (Index i = 0; i <= kSteps; ++i) {
    const Index way = i < kSteps / 2 ? 1 : -1;
    Matrix strain =
        (-25 * at(i) + 48 * at(i + way) - 36 * at(i + 2 * way) + 16 * at(i + 3 * way) - 3 * at(i + 4 * way)) /
        (12.0 * static_cast<double>(way) * step);
    for (int dof = 0; dof < 12; ++dof)
      strain.col(dof).head(3) += Eigen::Vector3d(axes.row(3 * i)).cross(Eigen::Vector3d(at(i).col(dof).tail(3)));
    strain = to_section(axes, i) * strain;
    const double simpson = i == 0 || i == kSteps ? 1 : i % 2 == 1 ? 4 : 2;
    stiffness += simpson * step / 3 * strain.transpose() * reference::inverse(law.middleRows(6 * i, 6)) * strain;
  }
  EXPECT_TRUE(close(stiffness, beam("stiffness"), 1e-7));
  EXPECT_TRUE(close(at(0), Matrix::Identity(6, 12), 1e-12));
}

TEST(Fields, StressOfARoundWireBentBothWays) {
  const Matrix stress =
      run_beam({"section={type = 'circle', diameter = 1.2}",
                "loads={at = 'end', force = [0.5, 0, 0], moment = [0.3, 2, 1]}", wanted("end_stress")})("end_stress");
  // The strains from the reference's law, and the stress of each point of the rim from them.
  const reference::Vector6 strain =
      reference::compliance(reference::ellipse(1.2, 1.2, 0, 2), {kYoung, kShearModulus, "winkler"}, 0, 1) *
      reference::Vector6(-0.5, 0, 0, -0.3, -2, 1);
  Eigen::RowVector2d range(0, 0);
  for (int i = 0; i < 200000; ++i) {
    const double y = 0.6 * std::cos(kPi * i / 1e5);
    const double here = kYoung * (strain[0] + strain[4] * 0.6 * std::sin(kPi * i / 1e5) - strain[5] * y) / (1 - y);
    range = {std::min(range[0], here), std::max(range[1], here)};
  }
  EXPECT_TRUE(close(stress.row(1), range, 1e-8));
}

TEST(Fields, ShearStressOfTextbookSections) {
  const auto peak = [](const std::string& section) {
    return Matrix(run_beam({kStraight, section, "loads={at = 'end', force = [0, 1, 2]}", wanted("field_shear_stress")})(
                      "field_shear_stress")
                      .row(3));
  };
  EXPECT_TRUE(close(peak("section={type = 'circle', diameter = 2}"), Eigen::RowVector2d(1, 2) * 4 / (3 * kPi), 1e-12));
  EXPECT_TRUE(
      close(peak("section={type = 'trapezoid', depth = 2, inner_width = 1, outer_width = 0}")(0, 0), 1.5, 1e-12));
  EXPECT_TRUE(close(peak("section={type = 'i', depth = 1, width = 0.6, web = 0.05, flange = 0.1}")(0, 0),
                    (0.06 * 0.45 + 0.02 * 0.2) / (0.05 * (0.6 - 0.55 * 0.512) / 12), 1e-12));
}

// In a thick rectangle it is V (h^2 / 4 - y^2) / (2 I_r J^2), which peaks at y = K h^2 / 4.
TEST(Fields, ShearStressMovesInwardInAThickBeam) {
  const Matrix stress = run_beam(
      {"section.depth=1", "loads={at = 'end', force = [0, 1, 0]}", wanted("field_shear_stress")})("field_shear_stress");
  EXPECT_TRUE(close(stress(20, 0), (0.25 - 0.0625) / (2 * 0.1 * (std::log(3) - 1) * 0.75 * 0.75), 1e-12));
}

}  // namespace arcsweep::test
