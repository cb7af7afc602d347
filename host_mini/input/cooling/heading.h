// What a heading of a cooling table says: the quantity, its unit, and whether the numbers are
// logarithms.
#pragma once

#include <string>
#include <vector>

namespace mini {

enum class Quantity { kOther, kTemperature, kLambda };

struct ColumnUnit {
  double base = 0;       // of the logarithm, or 0 for none
  std::string symbol{};  // such as "1e-23 erg cm^3 s^-1"; empty if none is stated
  double size = 1;       // in K, or in erg cm^3/s
  std::string fault{};   // if not empty, why what is stated is not a unit of the quantity

  bool understood() const { return !symbol.empty() && fault.empty(); }
};

// A phrase that merely mentions the temperature names no quantity.
Quantity named_quantity(const std::string &heading);

ColumnUnit read_unit(const std::string &heading, Quantity quantity);

// Whether a text holds a unit and nothing else.
bool is_unit(const std::string &text);

// Joins the words of a line into headings: "log T (K) Lambda in W m^3" makes two.
std::vector<std::string> join_headings(const std::vector<std::string> &line);

}  // namespace mini
