// What the device pipeline needs from the machine. It is CUDA's runtime, or plain host memory when Thrust runs on
// OpenMP, which is how the pipeline is tested without a GPU.
#pragma once

#include <thrust/execution_policy.h>

#include <cstring>
#include <stdexcept>
#include <string>
#include <vector>

#include "host/backend.hpp"

#ifdef __CUDACC__
#include <cuda_runtime.h>
#endif

namespace arcsweep::device {

struct DeviceInfo {
  int index;
  std::string name;
  std::size_t free_bytes;
};

#ifdef __CUDACC__

inline void check(cudaError_t result, const char* action) {
  if (result != cudaSuccess)
    throw std::runtime_error(std::string("CUDA failed to ") + action + ": " + cudaGetErrorString(result));
}

inline void use_device(int index) { check(cudaSetDevice(index), "select the GPU"); }

// Ranks on one machine take its GPUs in turn.
inline DeviceInfo open_device(int rank) {
  int count = 0;
  if (const cudaError_t result = cudaGetDeviceCount(&count); result != cudaSuccess || count == 0) {
    throw BackendUnavailable(std::string("no NVIDIA GPU can be used (") + cudaGetErrorString(result) +
                             "); check the driver with nvidia-smi, or use --backend cpu");
  }
  DeviceInfo info{rank % count, {}, 0};
  cudaDeviceProp properties{};
  check(cudaGetDeviceProperties(&properties, info.index), "describe the GPU");
  info.name = properties.name;
  if (10 * properties.major + properties.minor < 75)
    throw BackendUnavailable(info.name + " is older than compute capability 7.5; use --backend cpu");
  use_device(info.index);
  std::size_t total = 0;
  check(cudaMemGetInfo(&info.free_bytes, &total), "measure the GPU's memory");
  return info;
}

class Stream {
 public:
  Stream() { check(cudaStreamCreateWithFlags(&stream_, cudaStreamNonBlocking), "create a stream"); }
  Stream(const Stream&) = delete;
  Stream& operator=(const Stream&) = delete;
  ~Stream() { cudaStreamDestroy(stream_); }

  [[nodiscard]] auto policy() const { return thrust::cuda::par_nosync.on(stream_); }

  void copy(void* to, const void* from, std::size_t bytes) const {
    check(cudaMemcpyAsync(to, from, bytes, cudaMemcpyDefault, stream_), "copy");
  }

  void wait() const {
    check(cudaGetLastError(), "launch a kernel");
    check(cudaStreamSynchronize(stream_), "run a kernel");
  }

 private:
  cudaStream_t stream_ = nullptr;
};

// Page-locked, so that a copy overlaps the kernels of other streams.
template <class T>
struct PinnedAllocator {
  using value_type = T;

  T* allocate(std::size_t count) {
    void* memory = nullptr;
    check(cudaMallocHost(&memory, count * sizeof(T)), "allocate page-locked memory");
    return static_cast<T*>(memory);
  }

  void deallocate(T* memory, std::size_t /*count*/) { cudaFreeHost(memory); }
  bool operator==(const PinnedAllocator&) const = default;
};

using Staging = std::vector<double, PinnedAllocator<double>>;

inline void wait_for_allocations() { check(cudaStreamSynchronize(cudaStreamLegacy), "prepare device memory"); }

#else

inline void use_device(int /*index*/) {}
inline DeviceInfo open_device(int /*rank*/) { return {0, "Thrust on OpenMP", std::size_t{256} << 20U}; }
inline void wait_for_allocations() {}

struct Stream {
  [[nodiscard]] static auto policy() { return thrust::device; }
  static void copy(void* to, const void* from, std::size_t bytes) { std::memcpy(to, from, bytes); }
  static void wait() {}
};

using Staging = std::vector<double>;

#endif

}  // namespace arcsweep::device
