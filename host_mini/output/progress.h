#pragma once

#include <string>

#include "driver/simulation.h"

namespace mini {

// The progress line. A terminal's is redrawn in place; a log gets a line every so often.
class Progress {
 public:
  Progress(const Simulation &sim, bool shown);
  ~Progress();
  Progress(const Progress &) = delete;
  Progress &operator=(const Progress &) = delete;

  void update();

  // Prints text on lines of its own.
  void note(const std::string &text);

 private:
  struct Moment {
    double wall, time;
  };
  void clear();

  const Simulation &sim_;
  bool shown_, terminal_, drawn_ = false;
  double start_, next_line_;
  Moment older_, newer_;  // the pace is measured from the older
};

}  // namespace mini
