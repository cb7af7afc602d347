#include "output/field_lines.h"

#include <algorithm>
#include <cmath>
#include <optional>

namespace mini {
namespace {

using Point = std::array<double, 2>;

constexpr int kSeedSpacing = 32;  // pixels
constexpr int kClosest = 3;       // a line ends this near to another

class Tracer {
 public:
  Tracer(const std::vector<Point> &field, int side)
      : field_(field),
        side_(side),
        patches_(side / kClosest + 1),
        owner_(patches_ * patches_),
        cover_(field.size()) {}

  void seed(const Point &start) {
    constexpr int kClearance = kSeedSpacing / 2 / kClosest;
    const int x = static_cast<int>(start[0]) / kClosest, y = static_cast<int>(start[1]) / kClosest;
    for (int j = std::max(y - kClearance, 0); j <= std::min(y + kClearance, patches_ - 1); ++j) {
      for (int i = std::max(x - kClearance, 0); i <= std::min(x + kClearance, patches_ - 1); ++i) {
        if (owner_[i + patches_ * j] != 0) return;
      }
    }
    ++line_;
    if (!follow(start, 1)) follow(start, -1);
  }

  const std::vector<float> &cover() const { return cover_; }

 private:
  bool inside(const Point &p) const {
    return p[0] >= 0 && p[1] >= 0 && p[0] < side_ && p[1] < side_;
  }

  // A distance from one point, in the field's direction at another.
  std::optional<Point> move(const Point &from, const Point &at, double distance) const {
    const Point &b = field_[static_cast<int>(at[0]) + side_ * static_cast<int>(at[1])];
    const double length = std::hypot(b[0], b[1]);
    const Point to = {from[0] + distance * b[0] / length, from[1] + distance * b[1] / length};
    return length > 0 && inside(to) ? std::optional(to) : std::nullopt;
  }

  // By the midpoint rule; returns whether the line closed on itself.
  bool follow(const Point &start, double step) {
    Point p = start;
    for (int n = 0; n < 6 * side_; ++n) {
      int &owner = owner_[static_cast<int>(p[0]) / kClosest +
                          patches_ * (static_cast<int>(p[1]) / kClosest)];
      if (owner != 0 && owner != line_) break;
      owner = line_;
      if (n > 0 || step > 0) mark(p);
      if (n > 10 && std::hypot(p[0] - start[0], p[1] - start[1]) < kClosest) return true;
      const auto middle = move(p, p, step / 2);
      const auto next = middle ? move(p, *middle, step) : std::nullopt;
      if (!next) break;
      p = *next;
    }
    return false;
  }

  // Shares a point among the four pixels around it.
  void mark(const Point &p) {
    const int x = static_cast<int>(p[0] - 0.5), y = static_cast<int>(p[1] - 0.5);
    for (int j = y; j <= std::min(y + 1, side_ - 1); ++j) {
      for (int i = x; i <= std::min(x + 1, side_ - 1); ++i) {
        const double share = std::max(0.0, 1 - std::abs(i + 0.5 - p[0])) *
                             std::max(0.0, 1 - std::abs(j + 0.5 - p[1]));
        float &cover = cover_[i + side_ * j];
        cover = std::min(1.0F, cover + static_cast<float>(share));
      }
    }
  }

  const std::vector<Point> &field_;
  int side_, patches_, line_ = 0;
  std::vector<int> owner_;  // the line that passes through each patch of pixels
  std::vector<float> cover_;
};

}  // namespace

std::vector<float> trace_field_lines(const std::vector<Point> &field, int side) {
  Tracer tracer(field, side);
  // From the top, so that a blast's lines start in the undisturbed field.
  for (int y = side - kSeedSpacing / 2; y > 0; y -= kSeedSpacing) {
    for (int x = kSeedSpacing / 2; x < side; x += kSeedSpacing) tracer.seed({x + 0.5, y + 0.5});
  }
  return tracer.cover();
}

}  // namespace mini
