#include "base/threads_start.h"

#include <array>
#include <climits>
#include <csignal>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <initializer_list>

#ifdef __linux__
#include <dlfcn.h>
#include <link.h>
#include <sched.h>
#include <strings.h>

// A program that has loaded no library at run time need not have these.
#pragma weak dlclose
#pragma weak dlopen
#pragma weak dlsym
#endif

namespace rklc {
namespace {

// Not the system's default, which follows `ulimit -s` and may be tiny or many gigabytes.
constexpr size_t kStackBytes = size_t{8} << 20;

#ifdef __linux__

// The C library takes a copy of all thread-local data, such as threadprivate arrays, out of each
// new thread's stack.
size_t thread_local_bytes() {
  size_t bytes = 0;
  dl_iterate_phdr(
      [](dl_phdr_info *object, size_t /*size*/, void *sum) {
        for (int n = 0; n < object->dlpi_phnum; ++n) {
          const auto &segment = object->dlpi_phdr[n];
          if (segment.p_type == PT_TLS) *static_cast<size_t *>(sum) += segment.p_memsz;
        }
        return 0;
      },
      &bytes);
  return bytes;
}

// OpenMP binds the first thread as soon as it is loaded. One that is linked statically starts after
// this, and cannot be asked for its places.
cpu_set_t cores_at_load;
[[gnu::constructor(101)]] void note_cores_at_load() {
  sched_getaffinity(0, sizeof cores_at_load, &cores_at_load);
}

bool openmp_binds_threads() {
  const char *const bind = std::getenv("OMP_PROC_BIND");
  if (bind != nullptr) return strcasecmp(bind, "false") != 0;
  return std::getenv("OMP_PLACES") != nullptr || std::getenv("GOMP_CPU_AFFINITY") != nullptr;
}

// Adds the cores of the OpenMP library that a loaded object is or uses. Tells whether it has any.
bool add_openmp_places(void *object, cpu_set_t &cores) {
  const auto places = reinterpret_cast<int (*)()>(dlsym(object, "omp_get_num_places"));
  const auto size = reinterpret_cast<int (*)(int)>(dlsym(object, "omp_get_place_num_procs"));
  const auto list = reinterpret_cast<void (*)(int, int *)>(dlsym(object, "omp_get_place_proc_ids"));
  if (places == nullptr || size == nullptr || list == nullptr) return false;
  std::array<int, CPU_SETSIZE> ids{};
  for (int place = 0; place < places(); ++place) {
    if (size(place) > CPU_SETSIZE) continue;
    list(place, ids.data());
    for (int n = 0; n < size(place); ++n) CPU_SET(ids[n], &cores);
  }
  return places() > 0;
}

// Asks each loaded object in turn, since Python and its like keep a library's names to itself.
bool find_openmp_places(cpu_set_t &cores) {
  if (dlopen == nullptr || dlsym == nullptr || dlclose == nullptr) return false;
  struct Wanted {
    int skip;
    std::array<char, PATH_MAX> name;
  };
  // dlopen must not be called while the list is locked.
  const auto copy_name = [](dl_phdr_info *object, size_t /*size*/, void *context) {
    Wanted &wanted = *static_cast<Wanted *>(context);
    if (wanted.skip-- > 0) return 0;
    std::snprintf(wanted.name.data(), wanted.name.size(), "%s", object->dlpi_name);
    return 1;
  };
  for (int index = 0;; ++index) {
    Wanted wanted{index, {}};
    if (dl_iterate_phdr(copy_name, &wanted) == 0) return false;
    void *const object = dlopen(index == 0 ? nullptr : wanted.name.data(), RTLD_LAZY | RTLD_NOLOAD);
    if (object == nullptr) continue;
    const bool found = add_openmp_places(object, cores);
    dlclose(object);
    if (found) return true;
  }
}

// A new thread inherits its creator's cores. If those are too few because OpenMP has bound the
// creator, it gets all the cores that OpenMP was given. A binding by MPI or by the batch system is
// respected, since those cores lie within it.
void widen_to_openmp_places(pthread_t thread, int crew_size) {
  cpu_set_t cores;
  if (sched_getaffinity(0, sizeof cores, &cores) != 0 || CPU_COUNT(&cores) >= crew_size) return;
  if (!find_openmp_places(cores) && openmp_binds_threads()) CPU_OR(&cores, &cores, &cores_at_load);
  pthread_setaffinity_np(thread, sizeof cores, &cores);
}

std::uintptr_t top_of_stack() {
  pthread_attr_t attributes;
  if (pthread_getattr_np(pthread_self(), &attributes) != 0) return UINTPTR_MAX;
  void *bottom = nullptr;
  size_t bytes = 0;
  pthread_attr_getstack(&attributes, &bottom, &bytes);
  pthread_attr_destroy(&attributes);
  return reinterpret_cast<std::uintptr_t>(bottom) + bytes;
}

#else

size_t thread_local_bytes() { return 0; }
void widen_to_openmp_places(pthread_t /*thread*/, int /*crew_size*/) {}
std::uintptr_t top_of_stack() { return UINTPTR_MAX; }

#endif

// All but those that a thread brings on itself, and the profilers' own.
sigset_t signals_for_the_host() {
  sigset_t signals;
  sigfillset(&signals);
  for (const int own : {SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGPROF}) sigdelset(&signals, own);
  return signals;
}

}  // namespace

bool start_thread(pthread_t &thread, void *(*body)(void *), void *argument,
                  int crew_size) noexcept {
  pthread_attr_t attributes;
  if (pthread_attr_init(&attributes) != 0) return false;
  const size_t stacks = 1 + (thread_local_bytes() + kStackBytes / 2) / kStackBytes;
  pthread_attr_setstacksize(&attributes, stacks * kStackBytes);

  const sigset_t blocked = signals_for_the_host();
  sigset_t before;
  pthread_sigmask(SIG_BLOCK, &blocked, &before);  // the new thread inherits the mask
  const bool started = pthread_create(&thread, &attributes, body, argument) == 0;
  pthread_sigmask(SIG_SETMASK, &before, nullptr);
  pthread_attr_destroy(&attributes);

  if (started) widen_to_openmp_places(thread, crew_size);
  return started;
}

bool lies_on_stack(const void *address) noexcept {
  thread_local const std::uintptr_t top = top_of_stack();
  const auto place = reinterpret_cast<std::uintptr_t>(address);
  return place >= reinterpret_cast<std::uintptr_t>(__builtin_frame_address(0)) && place < top;
}

}  // namespace rklc
