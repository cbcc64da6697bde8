// What a back end is asked to compute: some beams of one model, each on some meshes.
#pragma once

#include <algorithm>
#include <cstdint>
#include <span>

#include "kernels/methods/expansion.hpp"
#include "kernels/workspace.hpp"

namespace arcsweep {

// One quantity of a batch, a row per case.
struct OutputColumn {
  int offset;  // among a case's results
  int width;
  double* rows;
};

// Plain views only: code built for different instruction sets shares this type.
struct Job {
  const kernels::Model* model = nullptr;
  std::span<const kernels::Discretization> meshes;
  std::span<const double> inputs;  // input i of beam b is inputs[i * beams() + b]

  // Beam b on mesh m goes to row beam_rows[b] + mesh_rows[m].
  std::span<const int> beam_rows;
  std::span<const int> mesh_rows;
  std::span<const OutputColumn> columns;
  std::int8_t* status = nullptr;

  // If set, the one mesh is exact and each run of `run_length` beams has one curve. A back end may ignore this.
  const kernels::Expansion* expansion = nullptr;
  int run_length = 1;

  [[nodiscard]] int beams() const { return static_cast<int>(beam_rows.size()); }

  // The numbers that one beam needs: its registers, its results and its methods' scratch space.
  [[nodiscard]] std::size_t workspace() const {
    std::size_t scratch = 0;
    for (const kernels::Discretization& mesh : meshes) scratch = std::max(scratch, kernels::scratch_size(*model, mesh));
    return model->register_count + model->output.width + scratch;
  }
};

}  // namespace arcsweep
