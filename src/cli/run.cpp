#include <fmt/format.h>

#include <atomic>
#include <charconv>
#include <csignal>

#include "cli/commands.hpp"
#include "cli/progress_display.hpp"
#include "cli/report.hpp"
#include "io/results/file_run.hpp"
#include "io/results/reader.hpp"
#include "sweeps/input_error.hpp"
#include "sweeps/limits.hpp"

namespace arcsweep::cli {

namespace {

std::atomic<bool> stop_requested = false;

// The first signal lets the batches in hand finish and be saved. A second one ends the process at once.
void stop_on_signals() {
  struct sigaction action {};
  action.sa_handler = [](int) { stop_requested = true; };
  action.sa_flags = static_cast<int>(SA_RESETHAND | SA_RESTART);
  for (const int signal : {SIGINT, SIGTERM}) sigaction(signal, &action, nullptr);
}

std::optional<Shard> parse_shard(const std::string& text) {
  if (text.empty()) return std::nullopt;
  Shard shard{0, 0, {}};
  const char* end = text.data() + text.size();
  const char* slash = std::from_chars(text.data(), end, shard.index).ptr;
  if (slash == end || *slash != '/' || std::from_chars(slash + 1, end, shard.count).ptr != end || shard.index < 1 ||
      shard.index > shard.count || shard.count > limits::kShards) {
    throw InputError(fmt::format("--shard {} is not valid; write I/N, with I from 1 to N and N up to {}", quote(text),
                                 limits::kShards));
  }
  return shard;
}

std::string summary(const FileRun& job, const Progress& progress, const Backend& backend, const Space& space) {
  const Index failed = progress.tally.total() - progress.tally.count(0);
  std::string text = fmt::format("Computed {} {} in {} ({} cases/s) on {} ({}, {} {}).\n", grouped(progress.computed),
                                 progress.computed == 1 ? "case" : "cases", describe_seconds(progress.seconds),
                                 grouped(std::llround(static_cast<double>(progress.computed) / progress.seconds)),
                                 backend.name(), backend.target(), backend.workers(),
                                 backend.name() != "cpu"  ? "streams"
                                 : backend.workers() == 1 ? "thread"
                                                          : "threads");
  if (progress.computed < progress.tally.total())
    text += fmt::format("{} were in the file already.\n", grouped(progress.tally.total() - progress.computed));
  text += fmt::format("{} ok, {} failed{}\n{}", grouped(progress.tally.count(0)), grouped(failed),
                      failed > 0 ? ":" : ".", describe_failures(progress.tally, space));
  if (job.saved())
    text += fmt::format("Wrote {} ({}).\n", job.path().string(),
                        describe_bytes(static_cast<double>(std::filesystem::file_size(job.path()))));
  return text;
}

}  // namespace

std::filesystem::path output_path(const RunOptions& options, const std::optional<Shard>& shard) {
  const std::string part = shard ? fmt::format(".{}-of-{}", shard->index, shard->count) : "";
  return options.output.empty() ? std::filesystem::path(options.study.stem().string() + part + ".h5") : options.output;
}

int run(const RunOptions& options) {
  const std::optional<Shard> shard = parse_shard(options.shard);
  StudySource source = StudySource::from_file(options.study, options.overrides);
  const Study study = source.compile();
  const std::unique_ptr<Backend> backend = choose_backend(study, options.backend);
  stop_on_signals();
  FileRun job(source, study, *backend, output_path(options, shard),
              options.resume  ? IfExists::kResume
              : options.force ? IfExists::kReplace
                              : IfExists::kRefuse,
              shard);
  Progress progress;
  {
    ProgressDisplay display;
    progress = job.run([&](const Progress& so_far) {
      if (!options.quiet) display.show(so_far);
      return !stop_requested;
    });
  }
  if (job.saved() && study.space().cases() == 1 && !shard) {
    const ResultReader reader(job.path());
    Batch results;
    reader.read(Tiling(study.space().shape(), study.space().shape())[0], results);
    fmt::print("{}", describe_case(reader.header(), results));
  }
  const bool none_valid = progress.tally.count(0) == 0 && progress.total > 0 && !progress.interrupted;
  if (!options.quiet) fmt::print(stderr, "{}", summary(job, progress, *backend, study.space()));
  if (none_valid)
    fmt::print(stderr, "arcsweep: no case was valid\n{}",
               options.quiet ? describe_failures(progress.tally, study.space()) : "");
  if (!job.saved()) fmt::print(stderr, "arcsweep: the older {} was kept\n", job.path().string());
  if (progress.interrupted && job.saved()) {
    fmt::print(stderr, "arcsweep: stopped with {} cases to go; run again with --resume\n",
               grouped(progress.total - progress.tally.total()));
  }
  return none_valid || progress.interrupted ? kFailed : kDone;
}

}  // namespace arcsweep::cli
