// A study that has been checked and compiled. It does not change, so any number of threads may use it.
#pragma once

#include <memory>

#include "host/model/beam_model.hpp"
#include "sweeps/quantities.hpp"
#include "sweeps/study/analysis.hpp"

namespace arcsweep {

// What a dimension changes, which decides what its cases can share.
enum class Role {
  kJob,    // the model, the tolerance or the knots of a basis, or both the beam and its mesh: nothing
  kMesh,   // only the method's settings: the beam and its exact answer
  kCurve,  // the curve: a pack of lanes
  kRest,   // only the section, material or loads: the curve
};

class Study {
 public:
  // Throws an InputError.
  explicit Study(const Document& document);

  static const Words& top_level_keys();

  [[nodiscard]] const std::string& title() const { return title_; }
  [[nodiscard]] const Space& space() const { return space_; }
  [[nodiscard]] const Analysis& analysis() const { return analysis_; }
  [[nodiscard]] const Quantities& quantities() const { return quantities_; }
  [[nodiscard]] int stations() const { return stations_; }
  [[nodiscard]] const std::vector<Role>& roles() const { return roles_; }
  // Whether the exact method takes each curve's moments once, for all the sections on it.
  [[nodiscard]] bool shares_curves() const { return shares_curves_; }
  // The most work that a case can take, with a simple one as 1.
  [[nodiscard]] double cost() const;

  [[nodiscard]] const BeamModel& model_at(std::span<const Index> position) const;
  [[nodiscard]] const BeamModel& first_model() const { return *models_.front(); }

 private:
  void read_output(const Value& root);
  void build_models(const Value& root);
  void assign_roles();

  std::unique_ptr<Graph> graph_ = std::make_unique<Graph>();
  std::string title_;
  Space space_;
  Analysis analysis_;
  Quantities quantities_;
  int stations_ = 21;
  std::vector<Index> model_shape_;  // 1 along the dimensions that do not pick the model
  std::vector<std::unique_ptr<BeamModel>> models_;
  std::vector<Role> roles_;
  bool shares_curves_ = false;
};

}  // namespace arcsweep
