// Tidying up where no destructor runs: on a signal, and when a C library runs out of memory.
#pragma once

#include <cstddef>
#include <string>

namespace quadcert::cli {

/// Installs the signal handlers, and the allocators of GMP, MPFR and FLINT. Call it first.
void prepare_for_sudden_exit();

[[noreturn]] void exit_out_of_memory();

/// While this object lives, a sudden exit removes the file.
class RemovedOnSuddenExit {
 public:
  explicit RemovedOnSuddenExit(const std::string& path);
  RemovedOnSuddenExit(const RemovedOnSuddenExit&) = delete;
  RemovedOnSuddenExit& operator=(const RemovedOnSuddenExit&) = delete;
  ~RemovedOnSuddenExit();

 private:
  std::size_t slot_ = 0;
};

}  // namespace quadcert::cli
