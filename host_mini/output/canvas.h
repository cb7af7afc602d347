// Pixels, lettering and PNG encoding for the quick-look pictures. The origin is the top left.
#pragma once

#include <array>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace mini {

using Colour = std::array<std::uint8_t, 3>;
constexpr Colour kBlack = {0, 0, 0};

// From dark at 0 to bright at 1.
Colour heat_colour(double fraction);

class Canvas {
 public:
  static constexpr int kLetterWidth = 12, kLetterHeight = 14;

  Canvas(int width, int height);  // white

  // What falls outside the canvas is dropped.
  void paint(int x, int y, const Colour &colour, double opacity = 1);
  void fill(int x, int y, int width, int height, const Colour &colour);
  void frame(int x, int y, int width, int height);  // just outside this rectangle

  // The text is centred on y. An anchor of 0 puts its left end at x, 0.5 its middle and 1 its
  // right end; if upright, it reads upwards and the roles of x and y are exchanged.
  void text(int x, int y, std::string_view text, double anchor, bool upright = false);

  std::string png() const;

 private:
  int width_, height_;
  std::vector<Colour> pixels_;
};

}  // namespace mini
