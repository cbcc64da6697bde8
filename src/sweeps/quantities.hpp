// The names and shapes of what a study can ask for, and of the reasons why a case can fail.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "kernels/model.hpp"

namespace arcsweep {

// One of a quantity's own dimensions. Only `station` has no labels.
struct OwnAxis {
  std::string name;
  std::vector<std::string> labels;

  [[nodiscard]] int size(int stations) const { return labels.empty() ? stations : static_cast<int>(labels.size()); }
};

struct QuantityInfo {
  kernels::Quantity id;
  std::string name;
  std::string long_name;
  std::vector<const OwnAxis*> axes;

  [[nodiscard]] int width(int stations) const;
  [[nodiscard]] bool is_field() const { return !axes.empty() && axes.front()->labels.empty(); }
};

const std::vector<QuantityInfo>& all_quantities();
const QuantityInfo* find_quantity(std::string_view name);

using Quantities = std::vector<const QuantityInfo*>;
kernels::OutputLayout lay_out(const Quantities& quantities, int stations);

struct StatusInfo {
  std::string name;
  std::string advice;
};

// Indexed by the status.
const std::vector<StatusInfo>& all_statuses();

// A word for any value that a file may hold.
std::string status_name(int status);

}  // namespace arcsweep
