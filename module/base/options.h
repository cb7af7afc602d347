// The solver's options. Each is one row of option_rows.h.
#pragma once

#include <span>

namespace rklc {

// In the order of their options' choices.
enum class Method { euler, subcycle, aag, rkc2, rkl1, rkl2, rkg2, rkl_sum, automatic };
enum class Transverse { centred, mc, adaptive, symmetric, automatic };

// A choice is held as its index; "off, on" makes that 0 or 1.
struct Options {
  Options();

#define RKLC_OPTION(name, ...) double name;
#include "base/option_rows.h"
#undef RKLC_OPTION

  Method method() const { return static_cast<Method>(static_cast<int>(integrator)); }
  Transverse scheme() const { return static_cast<Transverse>(static_cast<int>(transverse)); }
  int thread_count() const { return static_cast<int>(threads); }
  long long cell_offset(int axis) const {
    return static_cast<long long>(axis == 0   ? cell_offset1
                                  : axis == 1 ? cell_offset2
                                              : cell_offset3);
  }

  void set_text(const char *name, const char *value);
  void set_real(const char *name, double value);
  double get_real(const char *name) const;
};

constexpr size_t kOptionCount = sizeof(Options) / sizeof(double);

// The values that an option takes.
struct ValueSet {
  const char *description;   // for a choice, the choices, separated by ", "
  bool (*contains)(double);  // null for a choice
};

enum class Scope { all_blocks, this_block };

struct OptionRow {
  const char *name;
  double Options::*member;
  const char *default_value;
  ValueSet values;
  Scope scope;  // all_blocks: the blocks of one task must agree on it
  const char *help;
};

std::span<const OptionRow> option_table();

}  // namespace rklc
