#include "io/export/stored_case.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "host/cpu/cpu_backend.hpp"
#include "sweeps/input_error.hpp"
#include "sweeps/limits.hpp"

namespace arcsweep {

namespace {

// A file may hold a selection, so its cases are matched to the study's by their coordinates.
std::vector<Index> position_in_study(const ResultReader& reader, const Tile& box, const Space& whole) {
  const Space& stored = reader.header().space;
  std::vector<Index> position;
  for (std::size_t axis = 0; axis < whole.dimensions.size() && axis < stored.dimensions.size(); ++axis) {
    const Dimension& dimension = whole.dimensions[axis];
    const auto in_study = std::ranges::find(whole.parameters, dimension.name, &Parameter::name);
    const auto in_file = std::ranges::find(stored.parameters, dimension.name, &Parameter::name);
    const bool numeric = in_study != whole.parameters.end() && in_file != stored.parameters.end();
    if (!numeric && (dimension.words.empty() || stored.dimensions[axis].words.empty())) break;
    for (Index i = box.first[axis]; i < dimension.size && position.size() == axis; ++i) {
      if (numeric ? in_study->value(i) == in_file->value(box.first[axis])
                  : dimension.words[i] == stored.dimensions[axis].words[box.first[axis]])
        position.push_back(i);
    }
  }
  if (position.size() != whole.dimensions.size())
    throw InputError(reader.path().string(), 0, "its coordinates do not match its study; run the study again");
  return position;
}

}  // namespace

BeamSurface stored_surface(const ResultReader& reader, const Tile& box) {
  const ResultHeader& header = reader.header();
  for (std::size_t axis = 0; axis < box.count.size(); ++axis) {
    if (box.count[axis] == 1) continue;
    throw InputError(reader.path().string(), 0,
                     fmt::format("a picture shows one case, and {} are left; add --select {}=VALUE", box.cases(),
                                 header.space.dimensions[axis].name));
  }
  StudySource source = header.source;
  const int steps = header.stations - 1;
  const int stations = std::min((240 + steps - 1) / steps * steps + 1, limits::kStations);
  source.overrides.insert(
      source.overrides.end(),
      {fmt::format("output.stations={}", stations),
       R"(output.quantities=["field_position", "field_axes", "field_displacement", "field_force"])"});
  const Study study = source.compile();
  const std::vector<Index> position = position_in_study(reader, box, study.space());
  const Batch fields = solve_case(study, *make_cpu_backend(1), position);
  if (fields.status.front() != 0) {
    throw InputError(
        reader.path().string(), 0,
        fmt::format("this case has the status {}; select a valid one", status_name(fields.status.front())));
  }
  return sweep_surface(study.model_at(position), study.space().parameters_at(position),
                       {fields.quantities[0], fields.quantities[1], fields.quantities[2], fields.quantities[3]});
}

}  // namespace arcsweep
