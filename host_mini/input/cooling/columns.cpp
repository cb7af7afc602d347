#include "input/cooling/columns.h"

#include <algorithm>
#include <optional>

#include "input/cooling/heading.h"
#include "input/error.h"
#include "input/text.h"

namespace mini {
namespace {

using Cells = std::vector<std::string>;
using Line = TextTable::Line;

struct Headings {
  size_t line = 0;
  Cells cells{};
  size_t temperature = 0;
};

bool mentions(const std::string &text, const char *part) {
  return lower(text).find(part) != std::string::npos;
}

bool gives_unit(const std::string &cell, Quantity quantity) {
  return read_unit(cell, quantity).understood();
}

bool is_lambda(const std::string &cell) {
  return named_quantity(cell) == Quantity::kLambda || gives_unit(cell, Quantity::kLambda);
}

// No column is headed by one of these alone, so a line that has one is a title.
bool is_prose(const std::string &cell) {
  const Cells prose = words("vs vs. versus against and of for the from with at table tables data");
  return std::find(prose.begin(), prose.end(), lower(cell)) != prose.end();
}

Cells phrases_of(const std::string &text) { return join_headings(split_cells(text, ' ')); }

// The ways to divide a line into cells, from the surest to the least sure.
std::vector<Cells> divisions(const std::string &text) {
  std::vector<Cells> ways;
  for (const char separator : {'\t', ';', ',', '|'}) ways.push_back(split_cells(text, separator));
  std::erase(ways[0], "");
  if (text.starts_with('|')) ways[3].erase(ways[3].begin());
  ways.push_back(phrases_of(text));
  constexpr Replacement kWideGap[] = {{"  ", "\t"}};
  ways.push_back(split_cells(replace(text, kWideGap), '\t'));
  std::erase(ways.back(), "");
  ways.push_back(split_cells(text, ' '));
  return ways;
}

// A line's cells if it has one for each column, if need be after a label such as "Columns:".
Cells one_for_each_column(const std::string &text, size_t columns) {
  const size_t colon = text.find(": ");
  const bool labelled = colon != std::string::npos && words(text.substr(0, colon)).size() == 1;
  for (const std::string &part : {labelled ? text.substr(colon + 2) : text, text}) {
    for (const Cells &cells : divisions(part)) {
      if (cells.size() == columns) return cells;
    }
  }
  return {};
}

// The best claim wins: a name over a unit, and T (the temperature) over t (perhaps a time).
std::optional<size_t> temperature_column(const Cells &cells) {
  const auto claim = [](const std::string &cell) {
    const Quantity named = named_quantity(cell);
    if (named == Quantity::kLambda) return 0;
    const int unit = gives_unit(cell, Quantity::kTemperature) ? 2 : 0;
    return named == Quantity::kOther ? unit : 3 + unit + (cell.find('T') != std::string::npos);
  };
  const auto best = std::max_element(cells.begin(), cells.end(),
                                     [&](auto &a, auto &b) { return claim(a) < claim(b); });
  return claim(*best) > 0 ? std::optional<size_t>(best - cells.begin()) : std::nullopt;
}

// "T [keV]" is one heading, though it has two words.
bool parts_a_name_from_its_unit(const Cells &cells) {
  return cells.end() != std::adjacent_find(cells.begin(), cells.end(), [](auto &name, auto &unit) {
           const Quantity quantity = named_quantity(name);
           return quantity != Quantity::kOther && !gives_unit(name, quantity) && is_unit(unit) &&
                  gives_unit(unit, quantity);
         });
}

// How surely the cells are headings: 0 for a title that happens to have a word for each column.
int conviction(const Cells &cells, const TextTable &table, const std::string &wanted) {
  if (std::any_of(cells.begin(), cells.end(), is_prose)) return 0;
  if (parts_a_name_from_its_unit(cells)) return 0;
  const auto any = [&](auto test) { return std::any_of(cells.begin(), cells.end(), test); };
  const std::optional<size_t> t = temperature_column(cells);
  if (t && could_be_lambda(table.rows[0].cells[*t])) return 0;
  if (t && named_quantity(cells[*t]) == Quantity::kTemperature) return any(is_lambda) ? 4 : 3;
  for (size_t c = 0; c < cells.size(); ++c) {
    if (c == t.value_or(0)) continue;
    const bool bracketed = t && cells[*t].find_first_of("([") != std::string::npos;
    if (mentions(cells[c], "lambda") || gives_unit(cells[c], Quantity::kLambda) ||
        (bracketed && is_lambda(cells[c]))) {
      return 2;
    }
  }
  return any([&](const std::string &cell) { return lower(cell) == wanted; }) ? 1 : 0;
}

// Adds a line of units to the headings above it. Any other line changes nothing.
void add_units(const std::string &text, Headings &headings) {
  const auto add = [&](size_t c, const std::string &unit) {
    const bool bracketed = unit.starts_with('(') || unit.starts_with('[');
    if (!unit.empty()) headings.cells[c] += bracketed ? " " + unit : " [" + unit + "]";
  };
  const size_t t = headings.temperature;
  Cells cells = one_for_each_column(text, headings.cells.size());
  const bool whole = !cells.empty();
  if (!whole) {
    constexpr Replacement kSeparators[] = {{",", " "}, {";", " "}, {"|", " "}};
    cells = phrases_of(replace(text, kSeparators));
  }
  const auto all = [&](auto test) { return std::all_of(cells.begin(), cells.end(), test); };
  const auto in_brackets = [](const std::string &c) { return c.find_first_of("([") == 0; };
  const bool units =
      std::any_of(cells.begin(), cells.end(), is_unit) || (whole && all(in_brackets));
  const auto nameless = [](const std::string &c) {
    return !is_prose(c) && named_quantity(c) == Quantity::kOther;
  };
  if (!units || !all(nameless)) return;
  if (whole) {
    for (size_t c = 0; c < cells.size(); ++c) add(c, cells[c]);
    return;
  }
  // Some columns have no unit, so each unit goes to the columns that it can belong to.
  if (!all([&](const std::string &c) { return is_unit(c) || in_brackets(c) || c == "-"; })) return;
  for (const std::string &cell : cells) {
    const bool unknown = &cell == cells.data() && t == 0 && !is_unit(cell);
    for (size_t c = 0; c < headings.cells.size(); ++c) {
      if (c == t ? unknown || gives_unit(cell, Quantity::kTemperature)
                 : gives_unit(cell, Quantity::kLambda)) {
        add(c, cell);
      }
    }
  }
}

// The most convincing line above the rows; among equals, the nearest.
Headings find_headings(const TextTable &table, const std::string &wanted) {
  Headings best{0, Cells(table.columns())};
  int most = 1;
  for (const Line &line : table.remarks) {
    if (line.number > table.rows[0].line) break;
    const Cells cells = one_for_each_column(line.text, table.columns());
    const int own = cells.empty() ? 0 : conviction(cells, table, wanted);
    if (own >= most) {
      best = {line.number, cells, temperature_column(cells).value_or(0)};
      most = own;
    } else if (best.line > 0) {
      add_units(line.text, best);
    }
  }
  return best;
}

// A heading may be named without its blanks, and without its unit.
bool is_called(const std::string &heading, const std::string &wanted, bool whole) {
  const std::string own = join(words(lower(heading)), ""), name = join(words(wanted), "");
  if (whole || name.empty() || !own.starts_with(name)) return own == name && !name.empty();
  return own.find_first_of("([/", name.size()) == name.size();
}

size_t lambda_column(const TextTable &table, const Headings &headings, const std::string &wanted) {
  if (wanted == "auto" && table.columns() == 2) return 1 - headings.temperature;
  using Test = bool (*)(const std::string &heading, const std::string &name);
  const std::vector<Test> automatic = {
      [](auto &h, auto &) { return mentions(h, "lambda"); },
      [](auto &h, auto &) { return mentions(h, "lambda") && mentions(h, "norm"); },
      [](auto &h, auto &) { return is_lambda(h); }};
  const std::vector<Test> by_name = {[](auto &h, auto &w) { return is_called(h, w, true); },
                                     [](auto &h, auto &w) { return is_called(h, w, false); }};
  Cells choices;
  for (size_t c = 0; c < table.columns(); ++c) {
    if (c == headings.temperature) continue;
    if (wanted == std::to_string(c + 1)) return c;
    const std::string &heading = headings.cells[c];
    choices.push_back(std::to_string(c + 1) + (heading.empty() ? "" : " " + quote(heading)));
  }
  for (const Test test : wanted == "auto" ? automatic : by_name) {
    std::vector<size_t> found;
    for (size_t c = 0; c < table.columns(); ++c) {
      if (c != headings.temperature && test(headings.cells[c], wanted)) found.push_back(c);
    }
    if (found.size() == 1) return found[0];
  }
  fail("{}:{}: {}; set cooling.column to one of: {}", table.file, table.rows[0].line,
       wanted == "auto" ? "it is not clear which column holds Lambda"
                        : "there is no column " + quote(wanted) + " to hold Lambda",
       join(choices, ", "));
}

// Phrases that name the quantity and a unit or logarithm, or give its unit on a line of units.
std::vector<Line> hints_about(Quantity quantity, const TextTable &table, size_t heading_line) {
  std::vector<Line> hints;
  for (const Line &line : table.remarks) {
    if (line.number == heading_line) continue;
    constexpr Replacement kPunctuation[] = {{",", " ; "}, {";", " ; "}, {":", " ; "}, {"|", " ; "}};
    const Cells phrases = phrases_of(replace(line.text, kPunctuation));
    const bool units = mentions(line.text, "unit") ||
                       std::all_of(phrases.begin(), phrases.end(),
                                   [](const std::string &p) { return p == ";" || is_unit(p); });
    for (const std::string &phrase : phrases) {
      const bool named = named_quantity(phrase) == quantity;
      const ColumnUnit unit = read_unit(phrase, quantity);
      const bool natural = unit.logarithm == Logarithm::kNatural && unit.fault.empty();
      if (named ? unit.understood() || natural : units && is_unit(phrase) && unit.understood()) {
        hints.push_back({line.number, phrase});
      }
    }
  }
  return hints;
}

}  // namespace

Columns find_columns(const TextTable &table, const std::string &wanted) {
  const Headings headings = find_headings(table, lower(wanted));
  const auto column = [&](size_t index, Quantity quantity) {
    return Column{index, headings.cells[index],
                  headings.line > 0 ? headings.line : table.rows[0].line,
                  hints_about(quantity, table, headings.line)};
  };
  return {column(headings.temperature, Quantity::kTemperature),
          column(lambda_column(table, headings, lower(wanted)), Quantity::kLambda)};
}

}  // namespace mini
