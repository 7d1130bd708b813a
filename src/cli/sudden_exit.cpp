#include "cli/sudden_exit.hpp"

#include <unistd.h>

#include <array>
#include <atomic>
#include <climits>
#include <csignal>
#include <cstdlib>
#include <mutex>
#include <string_view>

#include "cli/command.hpp"
#include "cli/progress_bar.hpp"

namespace quadcert::cli {
namespace {

// Static storage, since a handler may read a slot while another thread gives it up.
struct DoomedFile {
  std::atomic<bool> in_use = false;
  std::array<char, PATH_MAX> path = {};
};
std::array<DoomedFile, 4> doomed_files;

/// Makes only async-signal-safe calls.
void tidy_up_before_exit() {
  for (const DoomedFile& file : doomed_files) {
    if (file.in_use) unlink(file.path.data());
  }
  erase_progress_bar();
}

/// Dies of the signal itself, so that a calling shell stops too.
void on_fatal_signal(int number) {
  tidy_up_before_exit();
  std::signal(number, SIG_DFL);
  std::raise(number);
}

void* allocated_or_exit(void* block, std::size_t size) {
  if (block == nullptr && size != 0) exit_out_of_memory();
  return block;
}

void* malloc_or_exit(std::size_t size) { return allocated_or_exit(std::malloc(size), size); }

void* calloc_or_exit(std::size_t count, std::size_t size) {
  return allocated_or_exit(std::calloc(count, size), count);
}

void* realloc_or_exit(void* block, std::size_t size) {
  return allocated_or_exit(std::realloc(block, size), size);
}

}  // namespace

void prepare_for_sudden_exit() {
  for (const int number : {SIGHUP, SIGINT, SIGQUIT, SIGABRT, SIGPIPE, SIGALRM, SIGTERM, SIGXCPU}) {
    // A signal that the caller ignores, as nohup does, stays ignored.
    if (std::signal(number, SIG_IGN) != SIG_IGN) std::signal(number, on_fatal_signal);
  }
  // Passing the limit on file size is then a failed write like any other.
  std::signal(SIGXFSZ, SIG_IGN);

  // These libraries would abort, and no exception may pass through them.
  mp_set_memory_functions(
      malloc_or_exit,
      [](void* block, std::size_t, std::size_t size) { return realloc_or_exit(block, size); },
      nullptr);
  __flint_set_memory_functions(malloc_or_exit, calloc_or_exit, realloc_or_exit, std::free);
}

void exit_out_of_memory() {
  // Never released: of several threads that run out together, one reports.
  static std::mutex reporter;
  reporter.lock();
  tidy_up_before_exit();
  constexpr std::string_view message = "quadcert: error: out of memory\n";
  [[maybe_unused]] const auto written = write(STDERR_FILENO, message.data(), message.size());
  _exit(undecided);
}

RemovedOnSuddenExit::RemovedOnSuddenExit(const std::string& path) {
  while (doomed_files.at(slot_).in_use) ++slot_;
  DoomedFile& file = doomed_files[slot_];
  // A path too long for the slot is too long to be created.
  const std::size_t length = path.size() < file.path.size() ? path.size() : 0;
  file.path[path.copy(file.path.data(), length)] = '\0';
  file.in_use = true;
}

RemovedOnSuddenExit::~RemovedOnSuddenExit() { doomed_files[slot_].in_use = false; }

}  // namespace quadcert::cli
