// What every entry point shares: the handles' contents, their protection from their own callbacks,
// and the wall that no exception crosses.
#pragma once

#include "base/quiet_arithmetic.h"
#include "solver/mesh.h"
#include "solver/single_block.h"

struct rklc_solver : rklc::Solver {
  using Solver::Solver;

  rklc::SingleBlock single{*this};
  std::array<double, rklc::kFieldCount> uniform_values{};  // copies of Fortran's scalars
  bool calling = false;    // a call that may run its callbacks is under way
  bool condemned = false;  // the host has destroyed it
  rklc_solver *next_condemned = nullptr;
};

struct rklc_mesh : rklc::Mesh {
  using Mesh::Mesh;

  bool calling = false, condemned = false;
  rklc_solver *condemned_blocks = nullptr;  // those that its callbacks have destroyed
};

namespace rklc {

// Throws if the caller is a callback of the solver, of its mesh, or of another block of that.
void require_outside_callbacks(const rklc_solver &s);
void require_outside_callbacks(const rklc_mesh &m);

// From such a callback, these take effect when the call that has run it ends.
void destroy(rklc_solver &s) noexcept;
void destroy(rklc_mesh &m) noexcept;

void end_call(rklc_solver &s) noexcept;
void end_call(rklc_mesh &m) noexcept;

// Lasts as long as a call that may run the host's callbacks. The handle may be gone after it.
template <class Handle>
class Calling {
 public:
  explicit Calling(Handle &handle) : handle_(handle) {
    require_outside_callbacks(handle);
    handle.calling = true;
  }
  Calling(const Calling &) = delete;
  Calling &operator=(const Calling &) = delete;
  ~Calling() { end_call(handle_); }

  Handle *operator->() const { return &handle_; }

 private:
  Handle &handle_;
};

// Runs work, and turns its exception into a status and this thread's error text.
template <class Work>
int status_of(Work &&work) noexcept {
  try {
    work();
    return RKLC_OK;
  } catch (...) {
    const Error error = current_error();
    set_last_error_text(error.what());
    return error.code();
  }
}

// The same for work that does arithmetic on the host's numbers.
template <class Work>
int quiet_status_of(Work &&work) noexcept {
  const QuietArithmetic quiet;
  return status_of(work);
}

template <class T>
T &required(T *pointer, const char *name) {
  if (pointer == nullptr) throw Error(RKLC_ERROR_ARGUMENT, "%s is NULL; it must be given", name);
  return *pointer;
}

template <class Handle>
Handle &solver(Handle *s) {
  if (s == nullptr)
    throw Error(RKLC_ERROR_ARGUMENT, "the solver s is NULL; make one with rklc_create");
  return *s;
}

}  // namespace rklc
