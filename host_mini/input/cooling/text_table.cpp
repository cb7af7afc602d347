#include "input/cooling/text_table.h"

#include <algorithm>

#include "input/cooling/heading.h"
#include "input/error.h"
#include "input/text.h"

namespace mini {
namespace {

using Words = std::vector<std::string>;

constexpr size_t kLongestRemark = 4000;  // a heading is shorter, and reading more would be slow

bool is_number(const std::string &text) { return parse_number(text).has_value(); }

// The cells of a line of data, or nothing for any other line.
Words data_cells(std::string_view line) {
  line = strip_comment(line, "#!%");
  for (const char separator : {';', '\t', ',', '|', ' '}) {
    Words cells = split_cells(line, separator);
    // Commas are decimal marks where they divide nothing and no point is one.
    if ((separator == ';' || separator == '\t') && line.find('.') == std::string_view::npos) {
      for (std::string &cell : cells) std::replace(cell.begin(), cell.end(), ',', '.');
    }
    if (std::count_if(cells.begin(), cells.end(), is_number) >= 2) return cells;
  }
  return {};
}

// Headings may hold numbers, as "T / 1e6 K" and "1e-23 erg cm^3/s" do.
bool is_heading_line(const Words &all) {
  return all.size() <= kLongestRemark && std::any_of(all.begin(), all.end(), [](auto &word) {
           return !is_number(word) && (named_quantity(word) != Quantity::kOther || is_unit(word));
         });
}

// A title may hold numbers too, but it does not start with one and is mostly words.
bool is_title(const Words &all) {
  return all.empty() || (!is_number(all[0]) &&
                         2 * std::count_if(all.begin(), all.end(), is_number) <= std::ssize(all) &&
                         std::none_of(all.begin(), all.end(), could_be_lambda));
}

// A spreadsheet's error, such as #DIV/0!, would pass for a comment and hide the rest of its row.
void refuse_spreadsheet_error(const std::string &line, size_t number, const std::string &file) {
  if (line.find('#') == std::string::npos) return;
  const Words errors = words("#N/A #DIV/0! #VALUE! #REF! #NUM! #NAME? #NULL!");
  const Words cells = words(line, " \t,;|\"");
  const auto error = std::find_first_of(cells.begin(), cells.end(), errors.begin(), errors.end());
  if (error == cells.end() || cells[0] == "#") return;
  fail("{}:{}: {} is not a number", file, number, quote(*error));
}

void add_remark(const std::string &line, size_t number, TextTable &table) {
  // A lone semicolon at the start is IDL's mark of a comment, and divides no cells.
  const bool idl = line.starts_with("; ") && line.rfind(';') == 0;
  const size_t start = line.find_first_not_of("#!% \t", idl ? 1 : 0);
  const bool rule = line.find_first_not_of("#!%-=_+|:*,; \t") == std::string::npos;
  if (!rule && line.size() <= kLongestRemark) table.remarks.push_back({number, line.substr(start)});
}

}  // namespace

bool could_be_lambda(const std::string &cell) {
  const double value = parse_number(cell).value_or(0);
  return (value > 0 && value < 1e-15) || value < -15;
}

Words split_cells(std::string_view line, char separator) {
  Words cells(1);
  int depth = 0;
  bool quoted = false;
  for (const char c : line) {
    if (c == '"') quoted = !quoted;
    if (!quoted)
      depth = std::max(
          0, depth + (c == '(' || c == '[' || c == '{') - (c == ')' || c == ']' || c == '}'));
    const bool divides = separator == ' ' ? c == ' ' || c == '\t' : c == separator;
    if (!divides || quoted || depth > 0) {
      cells.back() += c;
    } else if (separator != ' ' || !cells.back().empty()) {
      cells.emplace_back();
    }
  }
  for (std::string &cell : cells) cell = std::string(unquote(cell));
  // Tabs also serve to line columns up, and a bar to frame them.
  if (separator == '|' && line.starts_with('|')) cells.erase(cells.begin());
  if (separator == '\t') std::erase(cells, "");
  while (!cells.empty() && cells.back().empty()) cells.pop_back();
  return cells;
}

TextTable read_text_table(std::string_view text, const std::string &file) {
  const Words lines = split(text, '\n');
  TextTable table{file, {}, {}};
  size_t stray = 0;    // a line of text below the rows: a footnote, unless more rows follow
  size_t damaged = 0;  // a line that may be a damaged row, unless the headings follow it
  size_t count = 0;    // a lone number below the headings, which must be the number of rows
  bool headed = false;
  for (size_t i = 0; i < lines.size(); ++i) {
    refuse_spreadsheet_error(lines[i], i + 1, file);
    const Words all = words(strip_comment(lines[i], "#!%"), " \t,;|\"");
    Words cells = data_cells(lines[i]);
    const bool above = table.rows.empty();
    const bool numbers = 2 * std::count_if(all.begin(), all.end(), is_number) > std::ssize(all);
    const bool heading = above && !numbers && is_heading_line(all);
    if (heading) damaged = count = 0;
    headed = headed || heading;
    if (heading || is_title(all)) {
      add_remark(lines[i], i + 1, table);
      if (!all.empty() && !above && stray == 0) stray = i + 1;
    } else if (!cells.empty()) {
      if (damaged > 0) break;
      if (stray > 0) {
        fail("{}:{}: {} is not a row of numbers", file, stray, quote(lines[stray - 1]));
      }
      table.rows.push_back({i + 1, std::move(cells)});
    } else if (above && all.size() == 1 && !could_be_lambda(all[0])) {
      if (headed) count = i + 1;
    } else if (damaged == 0) {
      damaged = i + 1;
    }
  }
  if (damaged == 0 && count > 0 &&
      parse_number(words(lines[count - 1], " \t,;|\"#!%")[0]) !=
          static_cast<double>(table.rows.size())) {
    damaged = count;
  }
  if (damaged > 0) {
    fail("{}:{}: {} does not hold both T and Lambda as numbers; if it is a remark, start it with #",
         file, damaged, quote(lines[damaged - 1]));
  }
  if (table.rows.size() < 2) fail("{}: a cooling table needs two or more rows of T, Lambda", file);
  for (const TextTable::Row &row : table.rows) {
    if (row.cells.size() == table.columns()) continue;
    fail("{}:{}: this row has {} columns, but line {} has {}", file, row.line, row.cells.size(),
         table.rows[0].line, table.columns());
  }
  return table;
}

}  // namespace mini
