#include "host/model/host_beam.hpp"

#include <algorithm>

#include "kernels/curves/survey.hpp"
#include "kernels/methods/walk.hpp"

namespace arcsweep {

HostBeam::HostBeam(const kernels::Model& model, std::span<const double> parameters)
    : registers_(model.register_count), beam_{model, {registers_.data(), 1}} {
  std::ranges::copy(parameters, registers_.begin() + kernels::kFirstInputSlot);
  kernels::survey_curve(beam_);
}

kernels::Sample<double> HostBeam::go_to(double fraction) {
  auto place = kernels::Place<double>::start();
  kernels::Sample<double> sample{};
  bool found = false;
  for (auto span = beam_.model.spans.begin(); span != beam_.model.spans.end() && !found; ++span) {
    double xi = 0;
    kernels::enter_span(beam_, *span, place);
    found = kernels::locate(beam_, *span, place, fraction, true, xi);
    kernels::move_along(beam_, *span, place, xi, true);
    if (found) sample = kernels::sample_at(beam_, *span, place, beam_.verdict);
  }
  beam_.registers[kernels::kSlotT] = sample.t;
  beam_.registers[kernels::kSlotS] = sample.s;
  return sample;
}

}  // namespace arcsweep
