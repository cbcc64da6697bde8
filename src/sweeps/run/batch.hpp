// The results of one tile.
#pragma once

#include "host/backend.hpp"
#include "sweeps/run/tiling.hpp"
#include "sweeps/study/study.hpp"

namespace arcsweep {

// A row for each case of the tile.
struct Batch {
  Index tile = 0;
  std::vector<std::int8_t> status;
  std::vector<std::vector<double>> quantities;  // in the study's order

  void resize(const Quantities& wanted, const Extents& extents, Index cases);
  void fail(int row, kernels::Status reason);
};

// Turns a tile into jobs for a worker. A case's results do not depend on which tile it is in.
class BatchSolver {
 public:
  BatchSolver(const Study& study, std::unique_ptr<Worker> worker) : study_(study), worker_(std::move(worker)) {}

  void solve(const Tile& tile, Batch& batch);

 private:
  [[nodiscard]] std::vector<int> rows_along(const Tile& tile, Role role) const;
  void list_beams(const Tile& tile, int job_row, bool shared);
  void fill_inputs(std::size_t count);
  void solve_frame_job(const Frame& frame, const kernels::Discretization& mesh, std::span<const double> parameters,
                       Batch& batch);
  void solve_job(const Tile& tile, int job_row, Batch& batch);

  const Study& study_;
  std::unique_ptr<Worker> worker_;
  std::vector<int> beam_rows_;
  int run_length_ = 1;
  std::vector<std::vector<double>> parameter_rows_;
  std::vector<double> inputs_;
};

}  // namespace arcsweep
