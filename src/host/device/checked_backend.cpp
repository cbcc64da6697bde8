#include "host/device/checked_backend.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <numeric>

#include "host/cpu/cpu_backend.hpp"

namespace arcsweep {

namespace {

constexpr int kBeamsChecked = 4;
constexpr int kJobsBetweenChecks = 16;

double largest(std::span<const double> values) {
  return std::accumulate(values.begin(), values.end(), 0.0,
                         [](double most, double value) { return std::fmax(most, std::abs(value)); });
}

// These can go either way on rounding.
bool is_marginal(int status) {
  return status == static_cast<int>(kernels::Status::kToleranceNotMet) ||
         status == static_cast<int>(kernels::Status::kNotConverged);
}

// The beams that are computed twice, as a job of their own.
class Probe {
 public:
  explicit Probe(const Job& whole) : whole_(whole), job_(whole) {
    const int count = std::min(kBeamsChecked, whole.beams());
    const std::size_t rows = count * whole.meshes.size();
    for (int i = 0; i < count; ++i) {
      beams_.push_back(count == 1 ? 0 : i * (whole.beams() - 1) / (count - 1));
      beam_rows_.push_back(i);
    }
    for (std::size_t input = 0; input < static_cast<std::size_t>(whole.model->input_count); ++input) {
      for (const int beam : beams_) inputs_.push_back(whole.inputs[input * whole.beams() + beam]);
    }
    for (int mesh = 0; mesh < std::ssize(whole.meshes); ++mesh) mesh_rows_.push_back(mesh * count);
    status_.resize(rows);
    results_.resize(rows * whole.model->output.width);
    all_ = {0, whole.model->output.width, results_.data()};
    job_ = {whole.model, whole.meshes, inputs_, beam_rows_, mesh_rows_, {&all_, 1}, status_.data()};
  }

  void compare(Worker& cpu) {
    cpu.run(job_);
    for (std::size_t own = 0; own < status_.size(); ++own) {
      const std::size_t mesh = own / beams_.size();
      const std::ptrdiff_t row = whole_.beam_rows[beams_[own % beams_.size()]] + whole_.mesh_rows[mesh];
      if (is_marginal(status_[own]) || is_marginal(whole_.status[row])) continue;
      if (status_[own] != whole_.status[row]) fail(whole_.status[row], status_[own]);
      if (status_[own] == 0)
        compare_case(std::span(results_).subspan(own * all_.width, all_.width), row, whole_.meshes[mesh]);
    }
  }

 private:
  void compare_case(std::span<const double> expected, std::ptrdiff_t row, const kernels::Discretization& mesh) const {
    const double tolerance = std::max(mesh.method == kernels::Method::kNonlinear ? 1e-4 : 1e-6, 100 * mesh.tolerance);
    for (const OutputColumn& column : whole_.columns) {
      const std::span<const double> wanted = expected.subspan(column.offset, column.width);
      // A quantity that should be zero holds rounding noise. So does the error of a method that has converged.
      const bool is_error =
          whole_.model->output.wants(kernels::kError) && column.offset == whole_.model->output.offset[kernels::kError];
      const double allowed = tolerance * (largest(wanted) + (is_error ? 1 : 0)) + 1e-13 * largest(expected);
      for (int i = 0; i < column.width; ++i) {
        const double found = column.rows[row * column.width + i];
        if (std::isnan(found) != std::isnan(wanted[i]) || std::abs(found - wanted[i]) > allowed) fail(found, wanted[i]);
      }
    }
  }

  [[noreturn]] static void fail(double found, double expected) {
    throw std::runtime_error(
        fmt::format("the GPU and the CPU disagree on a case ({} against {}), so the run was stopped; use --backend "
                    "cpu, and run `arcsweep selftest`",
                    found, expected));
  }

  const Job& whole_;
  Job job_;
  std::vector<int> beams_;
  std::vector<int> beam_rows_;
  std::vector<int> mesh_rows_;
  std::vector<double> inputs_;
  std::vector<double> results_;
  std::vector<std::int8_t> status_;
  OutputColumn all_{};
};

class CheckedWorker : public Worker {
 public:
  explicit CheckedWorker(std::unique_ptr<Worker> device) : device_(std::move(device)) {}

  void run(const Job& job) override {
    device_->run(job);
    if (jobs_[job.model]++ % kJobsBetweenChecks == 0) Probe(job).compare(*cpu_);
  }

 private:
  std::unique_ptr<Worker> device_;
  std::unique_ptr<Worker> cpu_ = make_cpu_backend(1)->make_worker();
  std::map<const kernels::Model*, std::int64_t> jobs_;
};

class CheckedBackend : public Backend {
 public:
  explicit CheckedBackend(std::unique_ptr<Backend> device) : device_(std::move(device)) {}

  [[nodiscard]] std::string name() const override { return device_->name(); }
  [[nodiscard]] std::string target() const override { return device_->target(); }
  [[nodiscard]] int workers() const override { return device_->workers(); }
  [[nodiscard]] std::int64_t batch_size(const kernels::Model& model) const override {
    return device_->batch_size(model);
  }
  [[nodiscard]] std::unique_ptr<Worker> make_worker() const override {
    return std::make_unique<CheckedWorker>(device_->make_worker());
  }

 private:
  std::unique_ptr<Backend> device_;
};

}  // namespace

std::unique_ptr<Backend> check_against_cpu(std::unique_ptr<Backend> device) {
  return std::make_unique<CheckedBackend>(std::move(device));
}

}  // namespace arcsweep
