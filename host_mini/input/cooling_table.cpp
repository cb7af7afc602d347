#include "input/cooling_table.h"

#include <algorithm>
#include <cmath>

#include "input/constants.h"
#include "input/error.h"
#include "input/text.h"

namespace mini {
namespace {

using Words = std::vector<std::string>;

struct Row {
  size_t line;
  Words cells;
};

struct Sheet {
  std::string file;
  Words headings;  // in lower case; empty if the file has none
  std::vector<Row> rows;
};

bool contains(const std::string &text, const char *part) {
  return text.find(part) != std::string::npos;
}

bool is_number(const std::string &text) { return parse_number(text).has_value(); }

bool could_be_lambda(const std::string &text) {
  const double value = parse_number(text).value_or(0);
  return (value > 0 && value < 1e-15) || value < -15;
}

// Cells between separators may be empty; with no separator, blanks outside brackets divide them.
Words split_cells(std::string_view line, char separator) {
  Words cells(1);
  int depth = 0;
  bool quoted = false;
  for (const char c : line) {
    if (c == '"') quoted = !quoted;
    if (!quoted) depth = std::max(0, depth + (c == '(' || c == '[') - (c == ')' || c == ']'));
    const bool divides = separator == ' ' ? c == ' ' || c == '\t' : c == separator;
    if (!divides || quoted || depth > 0) {
      cells.back() += c;
    } else if (separator != ' ' || !cells.back().empty()) {
      cells.emplace_back();
    }
  }
  for (std::string &cell : cells) cell = std::string(unquote(cell));
  while (!cells.empty() && cells.back().empty()) cells.pop_back();
  return cells;
}

// The cells of a line of data, or nothing for any other line.
Words data_cells(std::string_view line) {
  line = strip_comment(line, "#!%");
  for (const char separator : {';', '\t', ',', '|', ' '}) {
    Words cells = split_cells(line, separator);
    // Tabs also serve to line columns up, and then an empty cell means nothing.
    if (separator == '\t') std::erase(cells, "");
    // Commas are decimal marks where they divide nothing and no point is one.
    if ((separator == ';' || separator == '\t') && line.find('.') == std::string_view::npos) {
      for (std::string &cell : cells) std::replace(cell.begin(), cell.end(), ',', '.');
    }
    if (std::count_if(cells.begin(), cells.end(), is_number) >= 2) return cells;
  }
  return {};
}

// The nearest line above the data that has a word for each column.
Words find_headings(const Words &lines, const Row &first) {
  for (size_t i = first.line - 1; i-- > 0;) {
    const size_t start = lines[i].find_first_not_of("#!% \t");
    if (start == std::string::npos ||
        lines[i].find_first_not_of("#-=_+| \t") == std::string::npos) {
      continue;
    }
    for (const char separator : {'\t', ';', ',', '|', ' '}) {
      Words cells = split_cells(lower(lines[i].substr(start)), separator);
      if (separator == '\t') std::erase(cells, "");
      if (cells.size() == first.cells.size()) return cells;
    }
  }
  return {};
}

Sheet read_sheet(std::string_view text, const std::string &file) {
  const Words lines = split(text, '\n');
  Sheet sheet{file, {}, {}};
  size_t stray = 0;  // a line of text below the data: a footnote, unless more data follow
  for (size_t i = 0; i < lines.size(); ++i) {
    Words cells = data_cells(lines[i]);
    const Words all = words(strip_comment(lines[i], "#!%"), " \t,;|\"");
    // A title may hold numbers too, but it does not start with one and is mostly words.
    const bool title =
        all.empty() || (!is_number(all[0]) &&
                        2 * std::count_if(all.begin(), all.end(), is_number) <= std::ssize(all) &&
                        std::none_of(all.begin(), all.end(), could_be_lambda));
    const bool row_count = all.size() == 1 && sheet.rows.empty() && !could_be_lambda(all[0]);
    if (!title && !cells.empty()) {
      if (stray > 0)
        fail("{}:{}: {} is not a row of numbers", file, stray, quote(lines[stray - 1]));
      sheet.rows.push_back({i + 1, std::move(cells)});
    } else if (!title && !row_count) {
      fail(
          "{}:{}: {} does not hold both T and Lambda as numbers; if it is a remark, start it with "
          "#",
          file, i + 1, quote(lines[i]));
    } else if (!all.empty() && !sheet.rows.empty() && stray == 0) {
      stray = i + 1;
    }
  }
  if (sheet.rows.size() < 2) fail("{}: a cooling table needs two or more rows of T, Lambda", file);
  for (const Row &row : sheet.rows) {
    if (row.cells.size() == sheet.rows[0].cells.size()) continue;
    fail("{}:{}: this row has {} columns, but line {} has {}", file, row.line, row.cells.size(),
         sheet.rows[0].line, sheet.rows[0].cells.size());
  }
  sheet.headings = find_headings(lines, sheet.rows[0]);
  return sheet;
}

size_t temperature_column(const Sheet &sheet) {
  for (size_t c = 0; c < sheet.headings.size(); ++c) {
    for (const std::string &word : words(sheet.headings[c], " _()[]/")) {
      const bool names_t = word == "t" || word == "logt" || word == "log10t" || word == "kt";
      if ((names_t || word.starts_with("temp")) && !contains(sheet.headings[c], "lambda") &&
          !contains(sheet.headings[c], "cool")) {
        return c;
      }
    }
  }
  return 0;
}

size_t lambda_column(const Sheet &sheet, const std::string &wanted, size_t t_column) {
  const size_t count = sheet.rows[0].cells.size();
  if (wanted == "auto" && count == 2) return 1 - t_column;
  std::vector<size_t> named, normalised;
  Words choices;
  for (size_t c = 0; c < count; ++c) {
    if (c == t_column) continue;
    const std::string heading = sheet.headings.empty() ? "" : sheet.headings[c];
    if (wanted == heading || wanted == std::to_string(c + 1)) return c;
    choices.push_back(std::to_string(c + 1) + (heading.empty() ? "" : " " + quote(heading)));
    if (!contains(heading, "lambda")) continue;
    named.push_back(c);
    if (contains(heading, "norm")) normalised.push_back(c);
  }
  if (wanted == "auto" && named.size() == 1) return named[0];
  if (wanted == "auto" && normalised.size() == 1) return normalised[0];
  fail("{}:{}: {}; set cooling.column to one of: {}", sheet.file, sheet.rows[0].line,
       wanted == "auto" ? "it is not clear which column holds Lambda"
                        : "there is no column " + quote(wanted) + " to hold Lambda",
       join(choices, ", "));
}

double number(const Sheet &sheet, const Row &row, size_t column) {
  const auto value = parse_number(row.cells[column]);
  if (!value) {
    fail("{}:{}: column {} is {}, not a number", sheet.file, row.line, column + 1,
         quote(row.cells[column]));
  }
  return *value;
}

std::vector<double> temperatures(const Sheet &sheet, size_t column) {
  const std::string heading = sheet.headings.empty() ? "" : sheet.headings[column];
  const double unit = contains(heading, "kev") ? cgs::kKelvinPerKev : 1;
  std::vector<double> values;
  values.reserve(sheet.rows.size());
  for (const Row &row : sheet.rows) values.push_back(number(sheet, row, column));
  const bool small = *std::max_element(values.begin(), values.end()) <= 13;
  const bool logarithmic = contains(heading, "log") || (unit == 1 && small);
  for (size_t i = 0; i < values.size(); ++i) {
    values[i] = unit * (logarithmic ? std::pow(10.0, values[i]) : values[i]);
    if (values[i] >= 10 && values[i] <= 1e13) continue;
    fail(
        "{}:{}: the temperature {} is out of range; give 10 to 1e13 K or its log10, or put keV "
        "in the column's heading",
        sheet.file, sheet.rows[i].line, quote(sheet.rows[i].cells[column]));
  }
  return values;
}

std::vector<double> lambdas(const Sheet &sheet, size_t column) {
  const bool logarithmic = number(sheet, sheet.rows[0], column) < -1;
  std::vector<double> values;
  for (const Row &row : sheet.rows) {
    const double value = number(sheet, row, column);
    values.push_back(logarithmic ? std::pow(10.0, value) : value);
    if (values.back() >= 0 && values.back() < 1e-15) continue;
    fail(
        "{}:{}: Lambda is {}; give erg cm^3/s (such as 2e-23) in every row, or its log10 (-22.7) "
        "in every row",
        sheet.file, row.line, quote(row.cells[column]));
  }
  return values;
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
  return table;
}

CoolingTable parse_cooling_table(std::string_view text, const std::string &file,
                                 const std::string &column) {
  const Sheet sheet = read_sheet(text, file);
  const size_t t_column = temperature_column(sheet);
  const size_t l_column = lambda_column(sheet, lower(column), t_column);
  CoolingTable table{temperatures(sheet, t_column), lambdas(sheet, l_column)};
  std::vector<double> &t = table.temperature;
  const bool descending = t.front() > t.back();
  for (size_t i = 1; i < t.size(); ++i) {
    if (descending ? t[i] < t[i - 1] : t[i] > t[i - 1]) continue;
    fail("{}:{}: the temperature {} is repeated or out of order; sort the rows", file,
         sheet.rows[i].line, quote(sheet.rows[i].cells[t_column]));
  }
  if (descending) {
    std::reverse(t.begin(), t.end());
    std::reverse(table.lambda.begin(), table.lambda.end());
  }
  return table;
}

}  // namespace mini
