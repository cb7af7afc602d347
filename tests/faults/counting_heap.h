// Counters and a fault switch behind the program's global operator new.
#pragma once

namespace heap {

extern long requests;  // all so far
extern long live;      // blocks not yet freed
// Requests with a number from first_failure to last_failure fail.
extern long first_failure, last_failure;

}  // namespace heap
