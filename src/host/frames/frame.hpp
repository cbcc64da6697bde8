// Members joined rigidly at nodes. Each member is a beam model of its own.
#pragma once

#include "host/backend.hpp"
#include "host/model/beam_model.hpp"

namespace arcsweep {

struct FrameNode {
  Point3 position;
  unsigned held = 0;  // a bit for each global DOF
  Expr6 load;
};

struct Frame {
  std::vector<FrameNode> nodes;
  std::vector<std::array<int, 2>> links;  // each member's start and end
  std::vector<const BeamModel*> members;
  int watched_node = 0;  // for path_displacement
  kernels::OutputLayout output{};
};

// What a member's model has to give for the linear analysis.
kernels::OutputLayout member_output();

struct FrameCases {
  std::span<const double> parameters;  // parameter i of case c is at i * status.size() + c
  std::span<std::int8_t> status;
  std::span<double> results;  // a row of output.width for each case
};

// A linear method computes the members on the worker, for all cases together. Eigen then solves one case at a time.
void solve_frames(const Frame& frame, std::span<const kernels::Discretization> member_meshes, Worker& worker,
                  const FrameCases& cases);

}  // namespace arcsweep
