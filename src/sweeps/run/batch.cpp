#include "sweeps/run/batch.hpp"

#include <algorithm>
#include <deque>

#include "host/model/iga_basis.hpp"
#include "host/model/inspection.hpp"
#include "host/model/rules.hpp"
#include "sweeps/run/nearness.hpp"

namespace arcsweep {

using kernels::Status;

namespace {

std::vector<Index> position_in(const Tile& tile, int row) {
  std::vector<Index> position = position_of(row, tile.count);
  for (std::size_t axis = 0; axis < position.size(); ++axis) position[axis] += tile.first[axis];
  return position;
}

// The rows between two neighbours along a dimension.
Index row_stride(const Tile& tile, std::size_t axis) {
  Index stride = 1;
  for (std::size_t later = axis + 1; later < tile.count.size(); ++later) stride *= tile.count[later];
  return stride;
}

}  // namespace

void Batch::resize(const Quantities& wanted, const Extents& extents, Index cases) {
  status.resize(cases);
  quantities.resize(wanted.size());
  for (std::size_t i = 0; i < wanted.size(); ++i) quantities[i].resize(cases * wanted[i]->width(extents));
}

void Batch::fail(int row, Status reason) {
  status[row] = static_cast<std::int8_t>(reason);
  for (std::vector<double>& quantity : quantities) {
    const std::ptrdiff_t width = std::ssize(quantity) / std::ssize(status);
    std::fill_n(quantity.begin() + row * width, width, kernels::kNaN);
  }
}

void BatchSolver::solve(const Tile& tile, Batch& batch) {
  batch.resize(study_.quantities(), study_.extents(), tile.cases());
  const std::vector<Parameter>& parameters = study_.space().parameters;
  parameter_rows_.resize(parameters.size());
  for (std::size_t i = 0; i < parameters.size(); ++i) {
    const int axis = parameters[i].dimension;
    const Index stride = row_stride(tile, axis);
    std::vector<double>& rows = parameter_rows_[i];
    rows.resize(tile.cases());
    parameters[i].values(tile.first[axis], std::span(rows).first(tile.count[axis]));
    for (Index k = tile.count[axis]; stride > 1 && k-- > 0;)
      std::fill_n(rows.begin() + k * stride, stride, double{rows[k]});
    const Index period = stride * tile.count[axis];
    for (Index row = period; row < tile.cases(); row += period) std::copy_n(rows.begin(), period, rows.begin() + row);
  }
  for (const int job_row : rows_along(tile, Role::kJob)) solve_job(tile, job_row, batch);
}

std::vector<int> BatchSolver::rows_along(const Tile& tile, Role role) const {
  std::vector<int> rows{0};
  for (std::size_t axis = tile.count.size(); axis-- > 0;) {
    if (study_.roles()[axis] != role) continue;
    const std::size_t inner = rows.size();
    const int stride = static_cast<int>(row_stride(tile, axis));
    rows.resize(inner * tile.count[axis]);
    for (std::size_t i = inner; i < rows.size(); ++i) rows[i] = rows[i - inner] + stride;
  }
  return rows;
}

// The sections on one curve come together. They are cut into runs if that helps to fill the lanes, and the last run is
// padded with repeats.
void BatchSolver::list_beams(const Tile& tile, int job_row, bool shared) {
  std::vector<int> curves = rows_along(tile, Role::kCurve);
  std::vector<int> sections = rows_along(tile, Role::kRest);
  order_by_nearness(curves, parameter_rows_);
  if (!shared) order_by_nearness(sections, parameter_rows_);  // a shared curve's all go to one lane
  std::size_t runs = 1;
  while (shared && runs * curves.size() % 8 != 0 && runs * curves.size() < 24 && sections.size() / runs > 16) runs *= 2;
  run_length_ = static_cast<int>((sections.size() + runs - 1) / runs);
  beam_rows_.clear();
  for (const int curve : curves) {
    for (std::size_t i = 0; i < runs * run_length_; ++i)
      beam_rows_.push_back(job_row + curve + sections[std::min(i, sections.size() - 1)]);
  }
}

void BatchSolver::fill_inputs(std::size_t count) {
  const std::size_t beams = beam_rows_.size();
  inputs_.resize(count * beams);
  for (std::size_t i = 0; i < parameter_rows_.size(); ++i) {
    for (std::size_t beam = 0; beam < beams; ++beam) inputs_[i * beams + beam] = parameter_rows_[i][beam_rows_[beam]];
  }
}

void BatchSolver::solve_frame_job(const Frame& frame, const kernels::Discretization& mesh,
                                  std::span<const double> parameters, Batch& batch) {
  std::vector<kernels::Discretization> meshes(frame.members.size(), mesh);
  std::deque<IgaTables> bases;
  for (std::size_t i = 0; i < meshes.size() && mesh.method == kernels::Method::kIga; ++i) {
    meshes[i].basis = bases.emplace_back(frame.members[i]->pieces(), parameters, mesh.elements, mesh.degree).view();
  }
  fill_inputs(parameter_rows_.size());
  std::vector<std::int8_t> status(beam_rows_.size());
  std::vector<double> results(status.size() * frame.output.width);
  solve_frames(frame, meshes, *worker_, {inputs_, status, results});
  for (std::size_t index = 0; index < status.size(); ++index) {
    batch.status[beam_rows_[index]] = status[index];
    for (std::size_t i = 0; i < batch.quantities.size(); ++i) {
      const kernels::Quantity quantity = study_.quantities()[i]->id;
      const Index width = frame.output.size[quantity];
      std::copy_n(&results[index * frame.output.width + frame.output.offset[quantity]], width,
                  &batch.quantities[i][beam_rows_[index] * width]);
    }
  }
}

void BatchSolver::solve_job(const Tile& tile, int job_row, Batch& batch) {
  const BeamModel& model = study_.model_at(position_in(tile, job_row));
  const kernels::Model& view = model.view();
  const bool shared = study_.shares_curves() && view.can_share_curve();
  list_beams(tile, job_row, shared);

  std::vector<kernels::Discretization> meshes;
  std::vector<int> mesh_rows;
  std::deque<IgaTables> bases;
  for (const int row : rows_along(tile, Role::kMesh)) {
    const std::optional<kernels::Discretization> mesh =
        study_.analysis().mesh_at(study_.space(), position_in(tile, job_row + row));
    if (!mesh || !view.allows(mesh->method)) {
      for (const int beam : beam_rows_)
        batch.fail(beam + row, mesh ? Status::kMethodNeedsShear : Status::kInvalidSetting);
      continue;
    }
    meshes.push_back(*mesh);
    mesh_rows.push_back(row);
    if (mesh->method != kernels::Method::kIga) continue;
    const std::vector<double> parameters = study_.space().parameters_at(position_in(tile, job_row));
    meshes.back().basis = bases.emplace_back(model.pieces(), parameters, mesh->elements, mesh->degree).view();
  }
  if (meshes.empty()) return;

  if (const Frame* frame = study_.frame_at(position_in(tile, job_row))) {
    return solve_frame_job(*frame, meshes.front(), study_.space().parameters_at(position_in(tile, job_row)), batch);
  }

  fill_inputs(view.input_count);
  fill_shape_inputs(model, inputs_, static_cast<int>(beam_rows_.size()));
  std::vector<OutputColumn> columns;
  for (std::size_t i = 0; i < batch.quantities.size(); ++i) {
    const QuantityInfo& quantity = *study_.quantities()[i];
    columns.push_back({view.output.offset[quantity.id], quantity.width(study_.extents()), batch.quantities[i].data()});
  }
  const kernels::Expansion expansion = shared ? plan_expansion(view, meshes.front().tolerance) : kernels::Expansion();
  worker_->run({&view, meshes, inputs_, beam_rows_, mesh_rows, columns, batch.status.data(),
                shared ? &expansion : nullptr, run_length_});
}

}  // namespace arcsweep
