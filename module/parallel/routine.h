// A task is written as straight-line code that pauses at each request to the host. Routine is the
// coroutine type for that code, and Scheduler runs it from one request to the next.
#pragma once

#include <array>
#include <coroutine>
#include <cstddef>
#include <exception>
#include <utility>

namespace rklc {

class Scheduler {
 public:
  Scheduler() {}  // NOLINT(modernize-use-equals-default): that would zero the stack

  // Routines nest like calls, so their frames come from a stack, and a task allocates nothing.
  void *push_frame(size_t bytes);
  static void pop_frame(void *frame) noexcept;

  // Resumes the innermost routine until one pauses (true) or the outermost ends (false).
  bool run();
  void pause() { paused_ = true; }
  void switch_to(std::coroutine_handle<> routine) { current_ = routine; }

 private:
  std::coroutine_handle<> current_;
  bool paused_ = false;
  size_t used_ = 0;
  alignas(std::max_align_t) std::array<std::byte, 16384> stack_;  // untouched until used
};

// A routine's first parameter is an object with a member `scheduler`.
class [[nodiscard]] Routine {
 public:
  struct promise_type {
    template <class Owner, class... Rest>
    explicit promise_type(Owner &owner, Rest &.../*unused*/) : scheduler(owner.scheduler) {}

    template <class Owner, class... Rest>
    static void *operator new(size_t bytes, Owner &owner, Rest &.../*unused*/) {
      return owner.scheduler.push_frame(bytes);
    }
    // NOLINTNEXTLINE(misc-new-delete-overloads): coroutine frames are freed by the plain form
    static void operator delete(void *frame) noexcept { Scheduler::pop_frame(frame); }

    Routine get_return_object() { return Routine(Handle::from_promise(*this)); }
    static std::suspend_always initial_suspend() noexcept { return {}; }
    std::suspend_always final_suspend() const noexcept {
      scheduler.switch_to(caller);
      return {};
    }
    void return_void() const {}
    void unhandled_exception() { error = std::current_exception(); }

    Scheduler &scheduler;
    std::coroutine_handle<> caller;
    std::exception_ptr error;
  };

  Routine(Routine &&other) noexcept : handle_(std::exchange(other.handle_, {})) {}
  ~Routine() {
    if (handle_) handle_.destroy();
  }

  // co_await runs the routine to its end, and passes on its exception. The host's call does the
  // same for the outermost routine, with no caller.
  static bool await_ready() { return false; }
  void await_suspend(std::coroutine_handle<> caller) const {
    handle_.promise().caller = caller;
    handle_.promise().scheduler.switch_to(handle_);
  }
  void await_resume() const {
    if (handle_.promise().error) std::rethrow_exception(handle_.promise().error);
  }

 private:
  using Handle = std::coroutine_handle<promise_type>;
  explicit Routine(Handle handle) : handle_(handle) {}
  Handle handle_;
};

}  // namespace rklc

// GCC takes the promise's templated operator new and plain operator delete for a mismatch.
#if __GNUC__ >= 11 && !defined(__clang__)
#pragma GCC diagnostic ignored "-Wmismatched-new-delete"
#endif
