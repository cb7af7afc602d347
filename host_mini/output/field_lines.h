#pragma once

#include <array>
#include <vector>

namespace mini {

// Traces evenly spread lines through a vector field that is given at the pixels of a square, with
// x fastest. Returns how much of each pixel they cover, from 0 to 1.
std::vector<float> trace_field_lines(const std::vector<std::array<double, 2>> &field, int side);

}  // namespace mini
