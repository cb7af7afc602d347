#include "input/cooling/columns.h"

#include <algorithm>

#include "input/cooling/heading.h"
#include "input/error.h"
#include "input/text.h"

namespace mini {
namespace {

using Cells = std::vector<std::string>;

bool any(const Cells &cells, auto test) { return std::any_of(cells.begin(), cells.end(), test); }
bool all(const Cells &cells, auto test) { return std::all_of(cells.begin(), cells.end(), test); }

bool mentions(const std::string &text, const char *part) {
  return lower(text).find(part) != std::string::npos;
}

bool gives_unit(const std::string &cell, Quantity quantity) {
  return read_unit(cell, quantity).understood();
}

bool is_lambda(const std::string &cell) {
  return named_quantity(cell) == Quantity::kLambda || gives_unit(cell, Quantity::kLambda);
}

bool is_bracketed(const std::string &cell) { return cell.find_first_of("([") == 0; }

// A line's cells if it has one for each column, if need be after a label such as "Columns:".
// The ways to divide it are tried from the surest to the least sure.
Cells one_for_each_column(const std::string &line, size_t columns) {
  const size_t colon = line.find(": ");
  const bool labelled = colon != std::string::npos && words(line.substr(0, colon)).size() == 1;
  constexpr Replacement kWideGap[] = {{"  ", "\t"}};
  const Cells prose = words("vs vs. versus against and of for the from with at table tables data");
  for (const std::string &text : {labelled ? line.substr(colon + 2) : line, line}) {
    for (const Cells &cells :
         {split_cells(text, '\t'), split_cells(text, ';'), split_cells(text, ','),
          split_cells(text, '|'), join_headings(split_cells(text, ' ')),
          split_cells(replace(text, kWideGap), '\t'), split_cells(text, ' ')}) {
      if (cells.size() != columns) continue;
      // A title may happen to have a word for each column, and "T [keV]" is one heading.
      for (size_t c = 0; c < columns; ++c) {
        const Quantity named = c > 0 ? named_quantity(cells[c - 1]) : Quantity::kOther;
        const bool parted = named != Quantity::kOther && is_unit(cells[c]) &&
                            gives_unit(cells[c], named) && !gives_unit(cells[c - 1], named);
        if (parted || std::count(prose.begin(), prose.end(), lower(cells[c])) > 0) return {};
      }
      return cells;
    }
  }
  return {};
}

// A name counts for more than a unit, and T for more than t, which may be a time.
int claim_to_be_t(const std::string &cell) {
  const Quantity named = named_quantity(cell);
  const int unit = named != Quantity::kLambda && gives_unit(cell, Quantity::kTemperature) ? 2 : 0;
  return named == Quantity::kTemperature ? 3 + unit + (cell.find('T') != std::string::npos) : unit;
}

size_t temperature_column(const Cells &cells) {
  const auto weaker = [](auto &a, auto &b) { return claim_to_be_t(a) < claim_to_be_t(b); };
  return std::max_element(cells.begin(), cells.end(), weaker) - cells.begin();
}

// How surely the cells are headings; 0 for a title.
int conviction(const Cells &cells, const TextTable &table, const std::string &wanted) {
  const size_t t = temperature_column(cells);
  if (cells.empty() || could_be_lambda(table.rows[0].cells[t])) return 0;
  if (named_quantity(cells[t]) == Quantity::kTemperature) return 3 + any(cells, is_lambda);
  const bool unit =
      claim_to_be_t(cells[t]) > 0 && cells[t].find_first_of("([") != std::string::npos;
  for (const std::string &cell : cells) {
    if (&cell == &cells[t]) continue;
    if (mentions(cell, "lambda") || gives_unit(cell, Quantity::kLambda) ||
        (unit && is_lambda(cell)))
      return 2;
  }
  return any(cells, [&](auto &cell) { return lower(cell) == wanted; }) ? 1 : 0;
}

// Adds a line of units to the headings above it. Any other line changes nothing.
void add_units(const Cells &cells, Cells &headings) {
  if (cells.empty() || any(cells, [](auto &c) { return named_quantity(c) != Quantity::kOther; }))
    return;
  if (!any(cells, is_unit) && !all(cells, is_bracketed)) return;
  for (size_t c = 0; c < cells.size(); ++c) {
    if (!cells[c].empty())
      headings[c] += is_bracketed(cells[c]) ? " " + cells[c] : " [" + cells[c] + "]";
  }
}

size_t lambda_column(const TextTable &table, const Cells &headings, const std::string &wanted) {
  const size_t t = temperature_column(headings);
  if (wanted == "auto" && table.columns() == 2) return 1 - t;
  // A heading may be named without its blanks, and without its unit.
  const auto claim = [&, name = join(words(wanted), "")](const std::string &heading) -> int {
    if (wanted == "auto")
      return mentions(heading, "lambda") ? 2 + mentions(heading, "norm") : is_lambda(heading);
    const std::string own = join(words(lower(heading)), "");
    if (name.empty() || !own.starts_with(name)) return 0;
    return own == name ? 2 : own.find_first_of("([/", name.size()) == name.size();
  };
  std::vector<int> claims(table.columns());
  Cells choices;
  for (size_t c = 0; c < table.columns(); ++c) {
    if (c == t) continue;
    if (wanted == std::to_string(c + 1)) return c;
    claims[c] = claim(headings[c]);
    choices.push_back(std::to_string(c + 1) +
                      (headings[c].empty() ? "" : " " + quote(headings[c])));
  }
  const auto best = std::max_element(claims.begin(), claims.end());
  if (std::count(claims.begin(), claims.end(), *best) == 1) return best - claims.begin();
  fail("{}:{}: {}; set cooling.column to one of: {}", table.file, table.rows[0].line,
       wanted == "auto" ? "it is not clear which column holds Lambda"
                        : "there is no column " + quote(wanted) + " to hold Lambda",
       join(choices, ", "));
}

// Finds the phrases, outside the headings, that may give a column's unit.
Column with_hints(Column column, Quantity quantity, const TextTable &table) {
  constexpr Replacement kPunctuation[] = {{",", " ; "}, {";", " ; "}, {":", " ; "}, {"|", " ; "}};
  for (const TextTable::Line &line : table.remarks) {
    if (line.number == column.line) continue;
    Cells phrases = join_headings(split_cells(replace(line.text, kPunctuation), ' '));
    std::erase_if(phrases, [](auto &phrase) { return phrase == ";" || phrase == "-"; });
    const bool units = all(phrases, [](auto &p) { return is_unit(p) || is_bracketed(p); });
    // A line of units in which some columns have none still belongs to the headings.
    const bool below = units && line.number > column.line && line.number < table.rows[0].line;
    if (below && !one_for_each_column(line.text, table.columns()).empty()) continue;
    for (std::string phrase : phrases) {
      const bool bare = units || (mentions(line.text, "unit") && is_unit(phrase));
      if (bare && !is_bracketed(phrase)) phrase = fmt::format("[{}]", phrase);
      const ColumnUnit unit = read_unit(phrase, quantity);
      if (!unit.fault.empty() || (unit.symbol.empty() && (unit.base == 0 || unit.base == 10)))
        continue;
      if (below) {
        if (!gives_unit(column.heading, quantity)) column.heading += " " + phrase;
      } else if (bare || named_quantity(phrase) == quantity) {
        column.hints.push_back({line.number, phrase});
      }
    }
  }
  return column;
}

}  // namespace

// The headings are the most convincing line above the rows; among equals, the nearest.
Columns find_columns(const TextTable &table, const std::string &wanted) {
  Cells headings(table.columns());
  size_t at = table.rows[0].line;
  int most = 1;
  for (const TextTable::Line &line : table.remarks) {
    if (line.number > table.rows[0].line) break;
    const Cells cells = one_for_each_column(line.text, table.columns());
    if (const int own = conviction(cells, table, lower(wanted)); own >= most) {
      headings = cells;
      at = line.number;
      most = own;
    } else if (at < line.number) {
      add_units(cells, headings);
    }
  }
  const size_t t = temperature_column(headings), l = lambda_column(table, headings, lower(wanted));
  return {with_hints({t, headings[t], at}, Quantity::kTemperature, table),
          with_hints({l, headings[l], at}, Quantity::kLambda, table)};
}

}  // namespace mini
