#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace mini {

// Lambda(T) of the loss rate n_e n_i Lambda, in erg cm^3/s, at increasing temperatures in K.
struct CoolingTable {
  std::vector<double> temperature, lambda;

  // A power law between rows, zero below the first, and bremsstrahlung (T^1/2) above the last.
  double at(double t) const;
};

// The fit of Tozzi & Norman (2001) for one-third solar metallicity.
CoolingTable builtin_cooling_table();

// Reads decoded text. The column of Lambda is "auto", a heading, or a number counted from 1.
CoolingTable parse_cooling_table(std::string_view text, const std::string &file,
                                 const std::string &column);

}  // namespace mini
