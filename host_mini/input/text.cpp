#include "input/text.h"

#include <iconv.h>

#include <algorithm>
#include <cerrno>
#include <cmath>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <memory>

#include "input/error.h"

namespace mini {
namespace {

using namespace std::string_view_literals;
constexpr size_t kNone = std::string_view::npos;
constexpr std::string_view kDigits = "0123456789";
constexpr size_t kLargestFile = size_t{16} << 20;

bool is_blank(char c) { return c == ' ' || c == '\t'; }
bool is_digit(char c) { return c >= '0' && c <= '9'; }

// Without a byte-order mark, UTF-16 shows in the zero half of its first ASCII characters.
const char *wide_encoding(std::string_view b) {
  if (b.starts_with("\xFF\xFE\0\0"sv)) return "UTF-32LE";
  if (b.starts_with("\0\0\xFE\xFF"sv)) return "UTF-32BE";
  if (b.starts_with("\xFF\xFE")) return "UTF-16LE";
  if (b.starts_with("\xFE\xFF")) return "UTF-16BE";
  if (b.size() >= 4 && b[0] && !b[1] && b[2] && !b[3]) return "UTF-16LE";
  if (b.size() >= 4 && !b[0] && b[1] && !b[2] && b[3]) return "UTF-16BE";
  return nullptr;
}

std::string to_utf8(std::string bytes, const char *encoding, const std::string &file) {
  std::string text(2 * bytes.size(), '\0');
  char *in = bytes.data(), *out = text.data();
  size_t in_left = bytes.size(), out_left = text.size();
  iconv_t converter = iconv_open("UTF-8", encoding);
  if (reinterpret_cast<intptr_t>(converter) == -1) {
    fail("{}: this system cannot decode {}; save the file as UTF-8", file, encoding);
  }
  iconv(converter, &in, &in_left, &out, &out_left);
  iconv_close(converter);
  text.resize(text.size() - out_left);
  if (in_left > 0) {
    fail("{}:{}: the {} text is damaged or cut short; save the file as UTF-8", file,
         1 + std::count(text.begin(), text.end(), '\n'), encoding);
  }
  return text;
}

// What editors, word processors and PDF readers put in place of plain characters.
constexpr Replacement kPlainSpaces[] = {{"\r\r\n", "\n"}, {"\r\n", "\n"},  {"\r", "\n"},
                                        {"\u2028", "\n"}, {"\f", " "},     {"\x1A", ""},
                                        {"\uFEFF", ""},   {"\u200B", ""},  {"\u00A0", " "},
                                        {"\u2009", " "},  {"\u202F", " "}, {"\u3000", " "}};
constexpr Replacement kPlainNumbers[] = {{"\u2212", "-"}, {"\u2013", "-"}, {"d", "e"}};
constexpr Replacement kQuotePairs[] = {
    {"\"", "\""}, {"'", "'"}, {"\u201C", "\u201D"}, {"\u2018", "\u2019"}};

// The number of insertions, deletions, changes and swaps between two words.
size_t edit_distance(std::string_view a, std::string_view b) {
  std::vector<std::vector<size_t>> d(a.size() + 1, std::vector<size_t>(b.size() + 1));
  for (size_t i = 0; i <= a.size(); ++i) {
    for (size_t j = 0; j <= b.size(); ++j) {
      if (i == 0 || j == 0) {
        d[i][j] = i + j;
        continue;
      }
      d[i][j] =
          std::min({d[i - 1][j] + 1, d[i][j - 1] + 1, d[i - 1][j - 1] + (a[i - 1] != b[j - 1])});
      if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1]) {
        d[i][j] = std::min(d[i][j], d[i - 2][j - 2] + 1);
      }
    }
  }
  return d[a.size()][b.size()];
}

}  // namespace

std::string replace(std::string_view text, std::span<const Replacement> forms) {
  std::string result;
  while (!text.empty()) {
    const auto form = std::find_if(forms.begin(), forms.end(),
                                   [&](const auto &f) { return text.starts_with(f.first); });
    const bool plain = form == forms.end();
    result += plain ? text.substr(0, 1) : form->second;
    text.remove_prefix(plain ? 1 : form->first.size());
  }
  return result;
}

std::string decode_text(std::string_view bytes, const std::string &file) {
  std::string converted;
  if (const char *encoding = wide_encoding(bytes)) {
    converted = to_utf8(std::string(bytes), encoding, file);
    bytes = converted;
  }
  std::string text = replace(bytes, kPlainSpaces);
  if (const auto zero = std::find(text.begin(), text.end(), '\0'); zero != text.end()) {
    fail("{}:{}: this is not a text file (it holds a zero byte)", file,
         1 + std::count(text.begin(), zero, '\n'));
  }
  return text;
}

std::string read_text(const std::string &file) {
  const auto close = [](FILE *f) { std::fclose(f); };
  const std::unique_ptr<FILE, decltype(close)> stream(std::fopen(file.c_str(), "rb"), close);
  if (!stream) fail("cannot read {}: {}", file, std::strerror(errno));
  std::string bytes;
  char buffer[4096];
  while (const size_t count = std::fread(buffer, 1, sizeof buffer, stream.get())) {
    bytes.append(buffer, count);
    if (bytes.size() > kLargestFile) fail("{} is over 16 MiB, too large for an input file", file);
  }
  if (std::ferror(stream.get())) fail("cannot read {}: {}", file, std::strerror(errno));
  return decode_text(bytes, file);
}

std::string expand_home(const std::string &path) {
  const char *home = std::getenv("HOME");
  return home && *home && (path == "~" || path.starts_with("~/")) ? home + path.substr(1) : path;
}

size_t character_length(std::string_view text) {
  const auto byte = [&](size_t i) { return static_cast<unsigned char>(text[i]); };
  if (byte(0) < 0x80) return byte(0) >= ' ' || byte(0) == '\t' || byte(0) == '\n';
  const size_t length = byte(0) >= 0xF0 ? 4 : byte(0) >= 0xE0 ? 3 : 2;
  if (byte(0) < 0xC0 || byte(0) >= 0xF8 || text.size() < length) return 0;
  char32_t code = byte(0) & (0x7F >> length);
  for (size_t i = 1; i < length; ++i) {
    if ((byte(i) & 0xC0) != 0x80) return 0;
    code = code << 6 | (byte(i) & 0x3F);
  }
  constexpr char32_t kLeast[] = {0, 0, 0x80, 0x800, 0x10000};
  const bool reserved = (code >= 0xD800 && code <= 0xDFFF) || code == 0xFFFE || code == 0xFFFF;
  return code >= kLeast[length] && code <= 0x10FFFF && !reserved ? length : 0;
}

// The decimal mark is all that a locale changes in strtod, so it is moved into the exponent.
std::optional<double> parse_number(std::string_view text) {
  const std::string plain = replace(lower(trim(text)), kPlainNumbers);
  std::string_view rest = plain;
  const auto take = [&](std::string_view set, size_t most) {
    const std::string_view part = rest.substr(0, std::min(most, rest.find_first_not_of(set)));
    rest.remove_prefix(part.size());
    return std::string(part);
  };
  const std::string sign = take("+-", 1), whole = take(kDigits, kNone);
  const std::string fraction = take(".", 1).empty() ? "" : take(kDigits, kNone);
  std::string exponent = "0";
  if (!take("e", 1).empty()) {
    exponent = take("+-", 1);
    exponent += take(kDigits, 9);
  }
  const std::string digits = whole + fraction;
  if (digits.empty() || exponent.find_first_of(kDigits) == kNone || !rest.empty()) {
    return std::nullopt;
  }
  const std::string number =
      fmt::format("{}{}e{}", sign, digits, std::stoll(exponent) - std::ssize(fraction));
  const double value = std::strtod(number.c_str(), nullptr);
  const bool underflow = value == 0 && digits.find_first_not_of('0') != kNone;
  return std::isfinite(value) && !underflow ? std::optional(value) : std::nullopt;
}

std::string_view trim(std::string_view text) {
  constexpr std::string_view kSpaces = " \t\n\r\v";
  const size_t first = text.find_first_not_of(kSpaces);
  if (first == kNone) return {};
  return text.substr(first, text.find_last_not_of(kSpaces) - first + 1);
}

std::string_view unquote(std::string_view text) {
  text = trim(text);
  for (const auto &[open, close] : kQuotePairs) {
    if (text.size() >= 2 * open.size() && text.starts_with(open) && text.ends_with(close)) {
      return trim(text.substr(open.size(), text.size() - 2 * open.size()));
    }
  }
  return text;
}

std::string lower(std::string_view text) {
  std::string result(text);
  for (char &c : result) {
    if (c >= 'A' && c <= 'Z') c += 'a' - 'A';
  }
  return result;
}

std::string join(const std::vector<std::string> &words, std::string_view separator) {
  std::string text;
  for (const std::string &word : words) {
    if (&word != words.data()) text += separator;
    text += word;
  }
  return text;
}

std::vector<std::string> split(std::string_view text, char separator) {
  std::vector<std::string> pieces;
  for (;;) {
    const size_t end = text.find(separator);
    pieces.emplace_back(trim(text.substr(0, end)));
    if (end == kNone) return pieces;
    text.remove_prefix(end + 1);
  }
}

std::vector<std::string> words(std::string_view text, std::string_view separators) {
  std::vector<std::string> pieces;
  for (size_t start = text.find_first_not_of(separators); start != kNone;) {
    const size_t end = text.find_first_of(separators, start);
    pieces.emplace_back(text.substr(start, end - start));
    start = text.find_first_not_of(separators, end);
  }
  return pieces;
}

std::string_view strip_comment(std::string_view line, std::string_view marks) {
  bool in_number = false;  // the current word began with a digit
  for (size_t i = 0; i < line.size(); ++i) {
    const char c = line[i];
    const bool starts_word = i == 0 || is_blank(line[i - 1]) || line[i - 1] == '=';
    if (starts_word) in_number = is_digit(c);
    if (starts_word && (c == '"' || c == '\'') && line.find(c, i + 1) != kNone) {
      i = line.find(c, i + 1);
    } else if (marks.find(c) != kNone) {
      const bool before_digit = i + 1 < line.size() && is_digit(line[i + 1]);
      if (starts_word || (in_number && !before_digit)) return trim(line.substr(0, i));
    }
  }
  return trim(line);
}

std::string quote(std::string_view text) {
  constexpr size_t kLongest = 60;
  std::string result = "'";
  for (const char c : text.substr(0, kLongest)) {
    result += (static_cast<unsigned char>(c) < ' ' || c == '\x7F') ? ' ' : c;
  }
  return result + (text.size() > kLongest ? "...'" : "'");
}

std::string suggestion(std::string_view word, const std::vector<std::string> &choices) {
  const std::string wanted = lower(word.substr(0, 64));
  const auto tail = [](std::string_view name) { return name.substr(name.find('.') + 1); };
  const std::string *best = nullptr;
  size_t best_distance = 2 + tail(wanted).size() / 4;
  for (const std::string &choice : choices) {
    // A key in the wrong section, or the start of a name, counts as one slip.
    size_t distance =
        std::min(edit_distance(wanted, choice), 1 + edit_distance(tail(wanted), tail(choice)));
    if (tail(wanted).size() >= 3 && choice.starts_with(wanted)) distance = 1;
    if (distance < best_distance) {
      best = &choice;
      best_distance = distance;
    }
  }
  return best ? fmt::format(" Did you mean '{}'?", *best) : "";
}

}  // namespace mini
