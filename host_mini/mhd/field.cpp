#include "mhd/field.h"

#include <cstdint>

namespace mini {
namespace {

constexpr std::ptrdiff_t kLine = 8;  // doubles in a cache line, and in the widest vector

// Rows start on a cache line. The padding lets a vector that starts in a row run past its end.
std::array<std::ptrdiff_t, 3> padded_shape(const Mesh &mesh) {
  std::array<std::ptrdiff_t, 3> shape{1, 1, 1};
  shape[0] = (mesh.cells()[0] + Mesh::kGhosts + 3 * kLine - 1) / kLine * kLine;
  for (int d = 1; d < mesh.ndim(); ++d) shape[d] = mesh.cells()[d] + 2 * Mesh::kGhosts + 1;
  return shape;
}

}  // namespace

Field::Field(const Mesh &mesh, int colour) {
  const auto shape = padded_shape(mesh);
  stride_ = {1, shape[0], shape[0] * shape[1]};
  const std::ptrdiff_t stagger = 11 * kLine * colour;
  storage_.resize(stride_[2] * shape[2] + 2 * kLine + stagger);
  const auto address = reinterpret_cast<std::uintptr_t>(storage_.data()) / sizeof(double);
  origin_ = 2 * kLine - static_cast<std::ptrdiff_t>(address % kLine) + stagger;
  for (int d = 1; d < mesh.ndim(); ++d) origin_ += Mesh::kGhosts * stride_[d];
}

double Field::bytes(const Mesh &mesh) {
  double total = sizeof(double);
  for (const std::ptrdiff_t extent : padded_shape(mesh)) total *= static_cast<double>(extent);
  return total;
}

}  // namespace mini
