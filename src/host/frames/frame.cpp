#include <algorithm>
#include <numeric>

#include "host/frames/frame_case.hpp"
#include "host/model/inspection.hpp"
#include "kernels/results/closing.hpp"

namespace arcsweep {

namespace {

std::vector<double> column_of(std::span<const double> table, std::size_t count, std::size_t index) {
  std::vector<double> values;
  for (std::size_t at = index; at < table.size(); at += count) values.push_back(table[at]);
  return values;
}

struct MemberBatch {
  std::vector<double> inputs;
  std::vector<std::int8_t> status;
  std::vector<double> results;

  MemberBatch(const BeamModel& model, const kernels::Discretization& mesh, Worker& worker, const FrameCases& cases)
      : inputs(cases.parameters.begin(), cases.parameters.end()), status(cases.status.size()) {
    const kernels::Model& view = model.view();
    inputs.resize(view.input_count * status.size());
    fill_shape_inputs(model, inputs, static_cast<int>(status.size()));
    if (mesh.method == kernels::Method::kNonlinear) return;
    if (!view.allows(mesh.method))
      std::ranges::fill(status, static_cast<std::int8_t>(kernels::Status::kMethodNeedsShear));
    if (!view.allows(mesh.method)) return;
    results.resize(view.output.width * status.size());
    std::vector<int> rows(status.size());
    std::iota(rows.begin(), rows.end(), 0);
    const OutputColumn all{0, view.output.width, results.data()};
    worker.run({&view, {&mesh, 1}, inputs, rows, std::span(rows).first(1), {&all, 1}, status.data()});
  }
};

}  // namespace

kernels::OutputLayout member_output() {
  kernels::OutputLayout layout{.stations = 2};
  for (const auto& [quantity, size] : {std::pair{kernels::kLength, 1},
                                       {kernels::kStiffness, 144},
                                       {kernels::kLoadVector, 12},
                                       {kernels::kFieldPosition, 6},
                                       {kernels::kFieldAxes, 18}})
    layout.add(quantity, size);
  return layout;
}

void solve_frames(const Frame& frame, std::span<const kernels::Discretization> member_meshes, Worker& worker,
                  const FrameCases& cases) {
  const std::size_t count = cases.status.size();
  const bool nonlinear = member_meshes.front().method == kernels::Method::kNonlinear;
  std::vector<MemberBatch> members;
  for (std::size_t i = 0; i < frame.members.size(); ++i)
    members.emplace_back(*frame.members[i], member_meshes[i], worker, cases);
  for (std::size_t index = 0; index < count; ++index) {
    FrameCase one(frame, column_of(cases.parameters, count, index),
                  cases.results.subspan(index * frame.output.width, frame.output.width));
    kernels::blank_path(frame.output, one.results);
    std::vector<std::vector<double>> inputs;
    std::vector<std::span<const double>> results;
    for (const MemberBatch& member : members) {
      one.verdict.adopt({static_cast<double>(member.status[index])}, true);
      inputs.push_back(column_of(member.inputs, count, index));
      results.push_back(
          std::span(member.results).subspan(index * (member.results.size() / count), member.results.size() / count));
    }
    one.check_supports();
    if (one.verdict.ok() && nonlinear) solve_nonlinear_frame(one, member_meshes.front(), inputs);
    if (one.verdict.ok() && !nonlinear) solve_linear_frame(one, results);
    kernels::close_case(frame.output, one.results, nonlinear, one.verdict);
    cases.status[index] = static_cast<std::int8_t>(one.verdict.code);
  }
}

}  // namespace arcsweep
