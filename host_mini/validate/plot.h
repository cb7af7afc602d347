// What a plot shows. plot.py draws it.
#pragma once

#include <array>
#include <deque>
#include <string>
#include <vector>

namespace mini::validation {

using Numbers = std::vector<double>;

// The style is a matplotlib format, such as "o-" or "k:".
struct Series {
  std::string label, style;
  Numbers x{}, y{};

  void add(double at, double value) {
    x.push_back(at);
    y.push_back(value);
  }
};

// Values at the centres of equal cells, row by row from the bottom.
struct Image {
  int columns = 0;
  std::array<double, 4> extent{};  // left, right, bottom, top
  Numbers values{};
  std::string label{};  // of the colour bar, which the panels with the same label share
  Numbers contoured{};  // another quantity on the same cells, drawn as lines
  Numbers levels{};     // labelled levels for those lines; by default, even and unlabelled
};

enum class Scale { kLinear, kLogY, kLogLog };

struct Panel {
  std::string title, x_label, y_label;
  Scale scale = Scale::kLinear;
  std::deque<Series> series{};
  Image image{};

  Series &line(const std::string &label, const std::string &style, const Numbers &x = {},
               const Numbers &y = {});
  // A dotted power law that ends on another series' last point.
  void guide(const std::string &label, const Series &along, double power);
};

struct Plot {
  std::string name;  // of its file
  std::string caption;
  int columns = 1;
  std::deque<Panel> panels{};

  Panel &panel(const std::string &title, const std::string &x_label, const std::string &y_label,
               Scale scale = Scale::kLinear);
};

// Writes plots.json and plot.py into the folder, and has the first Python that can import
// matplotlib make NAME.png of each plot. Returns why that failed, or nothing.
std::string draw(const std::vector<const Plot *> &plots, const std::string &folder);

}  // namespace mini::validation
