#include "input/cooling_table.h"

#include <algorithm>
#include <cmath>

#include "input/constants.h"
#include "input/cooling/columns.h"
#include "input/cooling/heading.h"
#include "input/error.h"
#include "input/text.h"

namespace mini {
namespace {

// What is plausible, in K and erg cm^3/s. A wrong unit or logarithm is off by far more.
constexpr double kLowestT = 1, kHighestT = 1e13, kHighestFirstT = 1e8;
constexpr double kHighestLambda = 1e-15, kLowestPeak = 1e-28;
constexpr double kHighestEv = 1e6;                  // no table in eV goes so far
constexpr double kColdT = 3e3, kHotLambda = 1e-24;  // hot gas always cools faster than the second

// A column in K or erg cm^3/s. It has a fault if its numbers are not plausible in the unit.
struct Reading {
  std::vector<double> values;
  std::string description, fault{};
};

// T is read after Lambda, which can expose a wrong guess at its unit. A unit that the user chose
// is held only to the widest limits.
Reading convert(const TextTable &table, const Column &column, ColumnUnit unit, bool chosen,
                const Reading *lambda) {
  std::vector<double> v;
  for (const TextTable::Row &row : table.rows) {
    const std::string &cell = row.cells[column.index];
    const auto value = parse_number(cell);
    if (!value)
      fail("{}:{}: column {} is {}, not a number", table.file, row.line, column.index + 1,
           quote(cell));
    v.push_back(*value);
  }
  // Logarithms are often not announced, and no table has such numbers in K or erg cm^3/s.
  const bool inferred =
      unit.base == 0 && (lambda ? unit.size == 1 && *std::max_element(v.begin(), v.end()) <= 13
                                : unit.size >= 1 && v[0] < -1);
  if (inferred) unit.base = 10;
  for (double &x : v)
    x = unit.size * (unit.base == 0 ? x : unit.base == 10 ? std::pow(10.0, x) : std::exp(x));

  const std::string form = fmt::format("{}{} in {}",
                                       unit.base == 0    ? ""
                                       : unit.base == 10 ? "log10 of "
                                                         : "ln of ",
                                       lambda ? "T" : "Lambda",
                                       !unit.symbol.empty() ? unit.symbol
                                       : lambda             ? "K (assumed)"
                                                            : "erg cm^3 s^-1 (assumed)");
  Reading result{
      v, fmt::format("column {}{} as {}", column.index + 1,
                     column.heading.empty() ? "" : ", " + quote(column.heading) + ",", form)};
  const auto refuse_if = [&](bool wrong, size_t row, const std::string &why) {
    if (!wrong || !result.fault.empty()) return;
    result.fault = fmt::format(
        "{}:{}: read as {}, {} is {:.3g} {}, {}. Give the unit in the column's heading, as in {}.",
        table.file, table.rows[row].line, form, quote(table.rows[row].cells[column.index]), v[row],
        lambda ? "K" : "erg cm^3/s", why,
        lambda ? "T[keV] or log10(T/K), or set cooling.temperature_unit"
               : "Lambda[W m^3] or Lambda[1e-23 erg cm^3/s], or set cooling.lambda_unit");
  };
  const size_t low = std::min_element(v.begin(), v.end()) - v.begin(),
               high = std::max_element(v.begin(), v.end()) - v.begin();
  for (const size_t row : {low, high}) {
    const double least = lambda ? kLowestT : 0, most = lambda ? kHighestT : kHighestLambda;
    refuse_if(v[row] < least || v[row] > most, row,
              fmt::format("outside the range of every row, {:g} to {:g}", least, most));
  }
  if (chosen) return result;
  if (!lambda) {
    refuse_if(v[high] > 0 && v[high] < kLowestPeak, high, "too small for the largest Lambda");
    return result;
  }
  refuse_if(v[low] > kHighestFirstT, low, "too hot for the coldest row");
  // Numbers that could be in eV or keV are in doubt if, as K, they make cold gas cool like hot gas.
  if (inferred || v[high] < (unit.symbol.empty() ? kHighestEv : kColdT)) {
    const double hot =
        std::max(kHotLambda, 0.1 * *std::max_element(lambda->values.begin(), lambda->values.end()));
    for (size_t row = 0; row < v.size(); ++row)
      refuse_if(v[row] < kColdT && lambda->values[row] > hot, row, "too cold for its Lambda");
  }
  return result;
}

// The unit is the user's, or else the heading's, or else that of a remark, or else cgs.
Reading read_column(const TextTable &table, const Column &column, const std::string &chosen,
                    const Reading *lambda = nullptr) {
  const Quantity quantity = lambda ? Quantity::kTemperature : Quantity::kLambda;
  const char *key = lambda ? "cooling.temperature_unit" : "cooling.lambda_unit";
  const ColumnUnit heading = read_unit(column.heading, quantity);
  const auto read_as = [&](const std::string &text) {
    ColumnUnit unit = read_unit(text, quantity);
    if (unit.base == 0) unit.base = heading.base;
    return convert(table, column, unit, chosen != "auto", lambda);
  };
  if (chosen == "auto" && !heading.fault.empty()) {
    fail("{}:{}: the heading {} is not understood: {}. Mend it, or set {} to one such as {}.",
         table.file, column.line, quote(column.heading), heading.fault, key,
         lambda ? "K, MK, eV or keV" : "'erg cm^3/s' or 'W m^3'");
  }
  Reading best = read_as(chosen == "auto" ? column.heading : "[" + chosen + "]");
  // A remark may be about something else, so the numbers must fit one reading alone.
  for (const TextTable::Line &hint : column.hints) {
    if (chosen != "auto" || heading.understood()) break;
    const Reading own = read_as(hint.text);
    if (!own.fault.empty()) continue;
    if (best.fault.empty() && own.values != best.values) {
      fail(
          "{}:{}: {} may or may not give the unit of column {}. Put the unit in the column's "
          "heading, or set {}.",
          table.file, hint.number, quote(hint.text), column.index + 1, key);
    }
    best = own;
  }
  if (!best.fault.empty()) fail("{}", best.fault);
  return best;
}

}  // namespace

double CoolingTable::at(double t) const {
  if (t < temperature.front()) return 0;
  if (t >= temperature.back()) return lambda.back() * std::sqrt(t / temperature.back());
  const size_t i =
      std::upper_bound(temperature.begin(), temperature.end(), t) - temperature.begin() - 1;
  const double x = std::log(t / temperature[i]) / std::log(temperature[i + 1] / temperature[i]);
  return std::pow(lambda[i], 1 - x) * std::pow(lambda[i + 1], x);
}

CoolingTable builtin_cooling_table() {
  CoolingTable table;
  for (int i = 0; i <= 1000; ++i) {
    const double kev = 0.02 * std::pow(10.0, i / 200.0);
    table.temperature.push_back(kev * cgs::kKelvinPerKev);
    table.lambda.push_back(1e-22 * (8.6e-3 * std::pow(kev, -1.7) + 0.058 * std::sqrt(kev) + 0.063));
  }
  table.origin = {"the built-in fit of Tozzi & Norman (2001)"};
  return table;
}

CoolingTable parse_cooling_table(std::string_view text, const std::string &file,
                                 const TableChoices &choices) {
  const TextTable source = read_text_table(text, file);
  const Columns columns = find_columns(source, choices.column);
  const Reading lambda = read_column(source, columns.lambda, choices.lambda_unit);
  const Reading kelvin =
      read_column(source, columns.temperature, choices.temperature_unit, &lambda);
  CoolingTable table{{}, {}, {file, kelvin.description, lambda.description}};
  const std::vector<double> &t = kelvin.values;
  const bool descending = t.front() > t.back();
  for (size_t i = 0; i < t.size(); ++i) {
    // A row that is given twice says nothing new.
    if (i > 0 && t[i] == t[i - 1] && lambda.values[i] == lambda.values[i - 1] && t[0] != t.back())
      continue;
    if (i > 0 && (descending ? t[i] >= t[i - 1] : t[i] <= t[i - 1])) {
      fail("{}:{}: the temperature {} is out of order, or repeated with another Lambda", file,
           source.rows[i].line, quote(source.rows[i].cells[columns.temperature.index]));
    }
    table.temperature.push_back(t[i]);
    table.lambda.push_back(lambda.values[i]);
  }
  if (descending) {
    std::reverse(table.temperature.begin(), table.temperature.end());
    std::reverse(table.lambda.begin(), table.lambda.end());
  }
  return table;
}

TableChoices choices_of_first_release(std::string_view text, const std::string &file,
                                      const std::string &column) {
  const std::string heading = find_columns(read_text_table(text, file), column).temperature.heading;
  return {column, lower(heading).find("kev") == std::string::npos ? "K" : "keV", "erg cm^3/s"};
}

}  // namespace mini
