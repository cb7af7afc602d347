#include "output/canvas.h"

#include <png.h>

#include <algorithm>
#include <cmath>

#include "input/error.h"

namespace mini {
namespace {

// Five columns for each character from ' ' to '~', the first in the highest byte. Bit 0 of a
// column is its top row, and bit 7 lies below the baseline.
constexpr std::uint64_t kGlyphs[] = {
    0x0000000000, 0x00005F0000, 0x0007000700, 0x147F147F14, 0x242A7F2A12, 0x2313086462,
    0x3649552250, 0x0005030000, 0x001C224100, 0x0041221C00, 0x14083E0814, 0x08083E0808,
    0x00A0600000, 0x0808080808, 0x0060600000, 0x2010080402, 0x3E5149453E, 0x00427F4000,
    0x4261514946, 0x2141454B31, 0x1814127F10, 0x2745454539, 0x3C4A494930, 0x0171090503,
    0x3649494936, 0x064949291E, 0x0036360000, 0x0056360000, 0x0814224100, 0x1414141414,
    0x0041221408, 0x0201510906, 0x324979413E, 0x7E1111117E, 0x7F49494936, 0x3E41414122,
    0x7F4141221C, 0x7F49494941, 0x7F09090901, 0x3E4149497A, 0x7F0808087F, 0x00417F4100,
    0x2040413F01, 0x7F08142241, 0x7F40404040, 0x7F020C027F, 0x7F0408107F, 0x3E4141413E,
    0x7F09090906, 0x3E4151215E, 0x7F09192946, 0x4649494931, 0x01017F0101, 0x3F4040403F,
    0x1F2040201F, 0x3F4038403F, 0x6314081463, 0x0708700807, 0x6151494543, 0x007F414100,
    0x0204081020, 0x0041417F00, 0x0402010204, 0x8080808080, 0x0001020400, 0x2054545478,
    0x7F48444438, 0x3844444420, 0x384444487F, 0x3854545418, 0x087E090102, 0x18A4A4A47C,
    0x7F08040478, 0x00447D4000, 0x4080847D00, 0x7F10284400, 0x00417F4000, 0x7C04180478,
    0x7C08040478, 0x3844444438, 0xFC24242418, 0x18242424FC, 0x7C08040408, 0x4854545420,
    0x043F444020, 0x3C4040207C, 0x1C2040201C, 0x3C4030403C, 0x4428102844, 0x1CA0A0A07C,
    0x4464544C44, 0x0008364100, 0x00007F0000, 0x0041360800, 0x0804081008};
static_assert(std::size(kGlyphs) == '~' - ' ' + 1);

Colour blend(const Colour &a, const Colour &b, double share_of_b) {
  Colour c{};
  for (int i = 0; i < 3; ++i) c[i] = std::lround(a[i] + share_of_b * (b[i] - a[i]));
  return c;
}

}  // namespace

Colour heat_colour(double fraction) {
  constexpr Colour kStops[] = {{10, 8, 40},    {38, 14, 84},   {87, 16, 110},
                               {138, 34, 106}, {188, 55, 84},  {228, 90, 49},
                               {249, 142, 9},  {249, 203, 53}, {252, 255, 164}};
  const double place = 8 * (fraction > 0 ? std::min(fraction, 1.0) : 0);
  const int stop = std::min(static_cast<int>(place), 7);
  return blend(kStops[stop], kStops[stop + 1], place - stop);
}

Canvas::Canvas(int width, int height)
    : width_(width), height_(height), pixels_(width * height, Colour{255, 255, 255}) {}

void Canvas::paint(int x, int y, const Colour &colour, double opacity) {
  if (x < 0 || y < 0 || x >= width_ || y >= height_) return;
  Colour &pixel = pixels_[x + y * width_];
  pixel = opacity == 1 ? colour : blend(pixel, colour, opacity);
}

void Canvas::fill(int x, int y, int width, int height, const Colour &colour) {
  for (int j = y; j < y + height; ++j) {
    for (int i = x; i < x + width; ++i) paint(i, j, colour);
  }
}

void Canvas::frame(int x, int y, int width, int height) {
  for (const int edge : {y - 1, y + height}) fill(x - 1, edge, width + 2, 1, kBlack);
  for (const int edge : {x - 1, x + width}) fill(edge, y - 1, 1, height + 2, kBlack);
}

void Canvas::text(int x, int y, std::string_view text, double anchor, bool upright) {
  int start = -static_cast<int>(anchor * kLetterWidth * static_cast<double>(text.size()));
  for (const char letter : text) {
    const std::uint64_t glyph = kGlyphs[(letter >= ' ' && letter <= '~' ? letter : '?') - ' '];
    for (int bit = 0; bit < 40; ++bit) {
      if (!(glyph >> bit & 1)) continue;
      const int along = start + 2 * (4 - bit / 8), down = 2 * (bit % 8) - kLetterHeight / 2;
      fill(x + (upright ? down : along), y + (upright ? -along : down), 2, 2, kBlack);
    }
    start += kLetterWidth;
  }
}

std::string Canvas::png() const {
  png_image image{};
  image.version = PNG_IMAGE_VERSION;
  image.width = width_;
  image.height = height_;
  image.format = PNG_FORMAT_RGB;
  image.flags = PNG_IMAGE_FLAG_FAST;
  png_alloc_size_t size = PNG_IMAGE_PNG_SIZE_MAX(image);
  std::string bytes(size, '\0');
  if (!png_image_write_to_memory(&image, bytes.data(), &size, 0, pixels_.data(), 0, nullptr)) {
    fail("cannot encode a picture: {}", image.message);
  }
  bytes.resize(size);
  return bytes;
}

}  // namespace mini
