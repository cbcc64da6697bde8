// The CUDA back end: a thread per beam. nvcc compiles this file, and so does g++ for Thrust's OpenMP system.
// Each worker has a stream of its own, so one batch is copied and written while another is computed.
#include <thrust/device_vector.h>
#include <thrust/for_each.h>
#include <thrust/iterator/counting_iterator.h>

#include <algorithm>
#include <deque>
#include <map>

#include "host/device/device_backend.hpp"
#include "host/device/runtime.hpp"
#include "kernels/solve.hpp"

namespace arcsweep::device {

constexpr int kWorkers = 3;

// In `workspace` and `columns`, the same number of neighbouring beams lies side by side.
struct SolveBeams {
  const kernels::Model* model;
  std::span<const kernels::Discretization> meshes;
  double* workspace;
  double* columns;  // mesh, then status and results, then beam
  std::ptrdiff_t beams;

  ARCSWEEP_INLINE void operator()(std::ptrdiff_t index) const {
    kernels::Beam<double> beam{*model, {workspace + index, beams}};
    const int width = model->output.width;
    kernels::solve(beam, meshes, kernels::PortableMethods(), [&](std::ptrdiff_t mesh) {
      double* out = columns + mesh * (width + 1) * beams + index;
      out[0] = beam.verdict.code;
      for (int i = 0; i < width; ++i) out[(i + 1) * beams] = beam.results()[i];
    });
  }
};

// To a row per case, as the file has them.
struct Transpose {
  const double* columns;
  double* rows;
  std::ptrdiff_t beams;
  std::ptrdiff_t width;

  ARCSWEEP_INLINE void operator()(std::ptrdiff_t index) const {
    const std::ptrdiff_t row = index / width;
    rows[index] = columns[(row / beams * width + index % width) * beams + row % beams];
  }
};

template <class T>
T* room_for(thrust::device_vector<char>& buffer, std::size_t count) {
  if (buffer.size() < count * sizeof(T)) {
    buffer = thrust::device_vector<char>();
    buffer.resize(count * sizeof(T));
    wait_for_allocations();
  }
  return reinterpret_cast<T*>(thrust::raw_pointer_cast(buffer.data()));
}

class DeviceWorker : public Worker {
 public:
  explicit DeviceWorker(std::size_t budget) : budget_(budget) {}

  void run(const Job& job) override {
    const kernels::Model* model = upload_model(*job.model);
    const std::span<const kernels::Discretization> meshes = upload_meshes(job.meshes);
    const std::size_t per_beam = job.workspace() + 2 * job.meshes.size() * (job.model->output.width + 1);
    const int most = static_cast<int>(std::clamp<std::size_t>(budget_ / (per_beam * sizeof(double)), 1, job.beams()));
    for (int first = 0; first < job.beams(); first += most)
      run_part(job, model, meshes, first, std::min(most, job.beams() - first));
  }

 private:
  template <class T>
  std::span<const T> upload(std::span<const T> values, thrust::device_vector<char>& buffer) {
    T* copy = room_for<T>(buffer, values.size());
    if (!values.empty()) stream_.copy(copy, values.data(), values.size_bytes());
    return {copy, values.size()};
  }

  std::span<const kernels::Discretization> upload_meshes(std::span<const kernels::Discretization> meshes) {
    std::vector<kernels::Discretization> copies(meshes.begin(), meshes.end());
    if (bases_.size() < 2 * copies.size()) bases_.resize(2 * copies.size());
    for (std::size_t i = 0; i < copies.size(); ++i) {
      copies[i].basis.cells = upload(copies[i].basis.cells, bases_[2 * i]);
      copies[i].basis.coefficients = upload(copies[i].basis.coefficients, bases_[2 * i + 1]);
    }
    const std::span<const kernels::Discretization> uploaded = upload<kernels::Discretization>(copies, meshes_);
    stream_.wait();
    return uploaded;
  }

  // A worker lives no longer than the study whose models it has seen.
  const kernels::Model* upload_model(const kernels::Model& model) {
    std::vector<thrust::device_vector<char>>& buffers = models_[&model];
    if (buffers.empty()) {
      kernels::Model copy = model;
      buffers.reserve(32);
      copy.for_each_table([&](auto& table) { table = upload(table, buffers.emplace_back()); });
      upload<kernels::Model>({&copy, 1}, buffers.emplace_back());
      stream_.wait();
    }
    return room_for<kernels::Model>(buffers.back(), 1);
  }

  void run_part(const Job& job, const kernels::Model* model, std::span<const kernels::Discretization> meshes, int first,
                std::ptrdiff_t beams) {
    const std::ptrdiff_t width = job.model->output.width + 1;
    const std::ptrdiff_t numbers = std::ssize(meshes) * width * beams;
    const std::ptrdiff_t inputs = job.model->input_count * beams;
    auto* workspace = room_for<double>(workspace_, job.workspace() * beams);
    auto* columns = room_for<double>(columns_, numbers);
    auto* rows = room_for<double>(rows_, numbers);
    staging_.resize(std::max(std::ssize(staging_), numbers + inputs));
    for (std::ptrdiff_t input = 0; input < job.model->input_count; ++input) {
      std::copy_n(&job.inputs[input * job.beams() + first], beams, &staging_[numbers + input * beams]);
    }
    if (inputs > 0)
      stream_.copy(workspace + kernels::kFirstInputSlot * beams, &staging_[numbers], inputs * sizeof(double));
    const thrust::counting_iterator<std::ptrdiff_t> indices(0);
    thrust::for_each_n(stream_.policy(), indices, beams, SolveBeams{model, meshes, workspace, columns, beams});
    thrust::for_each_n(stream_.policy(), indices, numbers, Transpose{columns, rows, beams, width});
    stream_.copy(staging_.data(), rows, numbers * sizeof(double));
    stream_.wait();

    for (std::ptrdiff_t index = 0; index < numbers / width; ++index) {
      const double* results = &staging_[index * width];
      const std::ptrdiff_t row = job.beam_rows[first + index % beams] + job.mesh_rows[index / beams];
      job.status[row] = static_cast<std::int8_t>(results[0]);
      for (const OutputColumn& column : job.columns)
        std::copy_n(results + 1 + column.offset, column.width, column.rows + row * column.width);
    }
  }

  std::size_t budget_;
  Stream stream_;
  Staging staging_;
  std::map<const kernels::Model*, std::vector<thrust::device_vector<char>>> models_;
  std::deque<thrust::device_vector<char>> bases_;
  thrust::device_vector<char> meshes_;
  thrust::device_vector<char> workspace_;
  thrust::device_vector<char> columns_;
  thrust::device_vector<char> rows_;
};

class DeviceBackend : public Backend {
 public:
  explicit DeviceBackend(int rank) : device_(open_device(rank)) {}

  [[nodiscard]] std::string name() const override { return "cuda"; }
  [[nodiscard]] std::string target() const override { return device_.name; }
  [[nodiscard]] int workers() const override { return kWorkers; }

  // The host holds two copies of a batch's results, which are kept to 32 MB each.
  [[nodiscard]] std::int64_t batch_size(const kernels::Model& model) const override {
    const std::size_t results = (model.output.width + 1) * sizeof(double);
    const std::size_t fit =
        std::min(budget() / (model.register_count * sizeof(double) + 3 * results), (std::size_t{32} << 20U) / results);
    return static_cast<std::int64_t>(std::clamp<std::size_t>(fit, 8, 1 << 18));
  }

  [[nodiscard]] std::unique_ptr<Worker> make_worker() const override {
    use_device(device_.index);
    return std::make_unique<DeviceWorker>(budget());
  }

 private:
  // The driver needs the rest for the threads' stacks.
  [[nodiscard]] std::size_t budget() const { return device_.free_bytes / 3 / kWorkers; }

  DeviceInfo device_;
};

}  // namespace arcsweep::device

std::unique_ptr<arcsweep::Backend> arcsweep::make_device_backend(int rank) {
  return std::make_unique<device::DeviceBackend>(rank);
}
