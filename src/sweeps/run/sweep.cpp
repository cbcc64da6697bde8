#include "sweeps/run/sweep.hpp"

#include <algorithm>
#include <atomic>
#include <chrono>
#include <future>
#include <mutex>

namespace arcsweep {

namespace {

class Crew {
 public:
  Crew(const Study& study, const Backend& backend, const Tiling& tiling, TileSpan tiles, Sink& sink)
      : study_(study), backend_(backend), tiling_(tiling), sink_(sink), next_(tiles.first), end_(tiles.end) {
    progress_.total = tiling.cases_before(tiles.end) - tiling.cases_before(tiles.first);
    for (Index i = 0; i < std::min<Index>(backend.workers(), tiles.end - tiles.first); ++i) {
      workers_.push_back(std::async(std::launch::async, [this] { work(); }));
    }
  }

  Crew(const Crew&) = delete;
  Crew& operator=(const Crew&) = delete;
  ~Crew() { stop(); }

  void stop() { next_ = end_; }

  // Returns true once all have finished, and passes on what any of them threw.
  bool wait(std::chrono::milliseconds time) {
    while (!workers_.empty() && workers_.back().wait_for(time) == std::future_status::ready) {
      workers_.back().get();
      workers_.pop_back();
    }
    return workers_.empty();
  }

  Progress progress() {
    const std::lock_guard lock(mutex_);
    progress_.seconds = std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count();
    return progress_;
  }

 private:
  void work() try {
    BatchSolver solver(study_, backend_.make_worker());
    Batch batch;
    while ((batch.tile = next_++) < end_) {
      const Tile tile = tiling_[batch.tile];
      const bool known = sink_.recall(batch.tile, batch.status);
      if (!known) {
        solver.solve(tile, batch);
        sink_.write(batch);
      }
      const std::vector<CaseRange> ranges = tiling_.ranges(tile);
      const std::lock_guard lock(mutex_);
      progress_.tally.add(batch.status, ranges);
      progress_.computed += known ? 0 : tile.cases();
    }
  } catch (...) {
    stop();
    throw;
  }

  const Study& study_;
  const Backend& backend_;
  const Tiling& tiling_;
  Sink& sink_;
  std::atomic<Index> next_;
  Index end_;
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
  std::mutex mutex_;
  Progress progress_;
  std::vector<std::future<void>> workers_;  // last, so that they are joined first
};

class MemorySink : public Sink {
 public:
  MemorySink(const Tiling& tiling, Batch& whole) : tiling_(tiling), whole_(whole) {}

  void write(const Batch& batch) override {
    Index row = 0;
    for (const CaseRange& range : tiling_.ranges(tiling_[batch.tile])) {
      std::copy_n(batch.status.begin() + row, range.count, whole_.status.begin() + range.first);
      for (std::size_t i = 0; i < batch.quantities.size(); ++i) {
        const auto width = static_cast<Index>(batch.quantities[i].size() / batch.status.size());
        std::copy_n(batch.quantities[i].begin() + row * width, range.count * width,
                    whole_.quantities[i].begin() + range.first * width);
      }
      row += range.count;
    }
  }

 private:
  const Tiling& tiling_;
  Batch& whole_;
};

}  // namespace

Progress run_sweep(const Study& study, const Backend& backend, const Tiling& tiling, TileSpan tiles, Sink& sink,
                   const Observer& observer) {
  Crew crew(study, backend, tiling, tiles, sink);
  do {
    const Progress progress = crew.progress();
    if (observer && !observer(progress)) crew.stop();
    sink.tend(progress);
  } while (!crew.wait(std::chrono::milliseconds(100)));
  Progress progress = crew.progress();
  progress.interrupted = progress.tally.total() < progress.total;
  return progress;
}

Batch run_in_memory(const Study& study, const Backend& backend, const Observer& observer) {
  const Tiling tiling = plan_tiling(study, backend.batch_size(study.first_model().view()));
  Batch whole;
  whole.resize(study.quantities(), study.stations(), study.space().cases());
  std::ranges::fill(whole.status, static_cast<std::int8_t>(kernels::Status::kNotComputed));
  MemorySink sink(tiling, whole);
  run_sweep(study, backend, tiling, {0, tiling.size()}, sink, observer);
  return whole;
}

Batch solve_case(const Study& study, const Backend& backend, const std::vector<Index>& position) {
  Batch batch;
  BatchSolver(study, backend.make_worker()).solve({position, std::vector<Index>(position.size(), 1)}, batch);
  return batch;
}

}  // namespace arcsweep
