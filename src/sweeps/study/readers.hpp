// One reader for each table of a study.
#pragma once

#include "host/model/beam_spec.hpp"
#include "sweeps/quantities.hpp"
#include "sweeps/study/value.hpp"

namespace arcsweep {

// [sweep] and [constants]. Fills the space, which the scope refers to.
void read_space(const Value& root, Graph& graph, Space& space);

std::vector<PieceSpec> read_curve(const Value& curve);
SectionSpec read_section(const Value& section, const Value& root);
LoadSpec read_loads(const Value& loads);
std::array<kernels::Support, 2> read_supports(const std::optional<Value>& supports);

}  // namespace arcsweep
