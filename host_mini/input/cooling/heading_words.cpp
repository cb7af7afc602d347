#include "input/cooling/heading_words.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <optional>

#include "input/constants.h"
#include "input/text.h"

namespace mini {
namespace {

constexpr double kErgPerEv = 1e-3 * cgs::kKelvinPerKev * cgs::kBoltzmann;

// Case is ignored: no cooling table is in millikelvin or meV.
constexpr UnitSymbol kSymbols[] = {{"K", 1, {1, 0, 0, 0}},
                                   {"kK", 1e3, {1, 0, 0, 0}},
                                   {"MK", 1e6, {1, 0, 0, 0}},
                                   {"GK", 1e9, {1, 0, 0, 0}},
                                   {"eV", kErgPerEv, {0, 1, 0, 0}},
                                   {"keV", 1e3 * kErgPerEv, {0, 1, 0, 0}},
                                   {"MeV", 1e6 * kErgPerEv, {0, 1, 0, 0}},
                                   {"erg", 1, {0, 1, 0, 0}},
                                   {"J", 1e7, {0, 1, 0, 0}},
                                   {"W", 1e7, {0, 1, 0, -1}},
                                   {"cm", 1, {0, 0, 1, 0}},
                                   {"m", 100, {0, 0, 1, 0}},
                                   {"s", 1, {0, 0, 0, 1}}};

constexpr Replacement kSynonyms[] = {
    {"kelvin", "k"},        {"kelvins", "k"},       {"degk", "k"},   {"megakelvin", "mk"},
    {"ergs", "erg"},        {"joule", "j"},         {"joules", "j"}, {"watt", "w"},
    {"watts", "w"},         {"sec", "s"},           {"second", "s"}, {"mks", "si"},
    {"loge", "ln"},         {"lg", "log"},          {"alog", "ln"},  {"dex", "log"},
    {"electronvolt", "ev"}, {"electronvolts", "ev"}};

constexpr std::pair<Token::Kind, const char *> kVocabulary[] = {
    {Token::kTemperature, "t te tgas kt kte kbt temp temperature temperatures"},
    {Token::kLambda, "lambda lam l cool cooling loss losses emissivity"},
    {Token::kLog10, "log"},
    {Token::kLn, "ln"},
    {Token::kSystem, "cgs si"},
    {Token::kIn, "in"},
    {Token::kFiller, "is are given units unit of x deg degree degrees linear none"},
    {Token::kQualifier,
     "e i b h n z ne ni nh nt kb eq kin gas ion electron plasma mean mid bin col column net norm "
     "normalised normalized total tot radiative rad rate function coefficient cie nei solar sun "
     "zsun metal metals"}};

// Superscripts and Greek in UTF-8 and Latin-1, and the markup of LaTeX and Fortran.
constexpr Replacement kPlainHeadings[] = {{"10\u00B3", "1e3"},
                                          {"10\u2074", "1e4"},
                                          {"10\u2075", "1e5"},
                                          {"10\u2076", "1e6"},
                                          {"10\u2077", "1e7"},
                                          {"10\u2078", "1e8"},
                                          {"\u2070", "0"},
                                          {"\u00B9", "1"},
                                          {"\u00B2", "2"},
                                          {"\u00B3", "3"},
                                          {"\u2074", "4"},
                                          {"\u2075", "5"},
                                          {"\u2076", "6"},
                                          {"\u2077", "7"},
                                          {"\u2078", "8"},
                                          {"\u2079", "9"},
                                          {"\u207B", "-"},
                                          {"\u2212", "-"},
                                          {"\u2013", "-"},
                                          {"\u2080", "0"},
                                          {"\u2081", "1"},
                                          {"\u212A", "k"},
                                          {"\u039B", " lambda "},
                                          {"\u03BB", " lambda "},
                                          {"\u00B7", " "},
                                          {"\u22C5", " "},
                                          {"\u00D7", " "},
                                          {"\u00B0", " "},
                                          {"\xB9", "1"},
                                          {"\xB2", "2"},
                                          {"\xB3", "3"},
                                          {"\xB7", " "},
                                          {"\xB0", " "},
                                          {"\xD7", " "},
                                          {"\\mathrm", " "},
                                          {"\\times", " "},
                                          {"\\text", " "},
                                          {"\\cdot", " "},
                                          {"\\rm", " "},
                                          {"{", ""},
                                          {"}", " "},
                                          {"**", "^"},
                                          {"\uFF08", "("},
                                          {"\uFF09", ")"},
                                          {"\uFF3B", "["},
                                          {"\uFF3D", "]"},
                                          {"electron volt", "electronvolt"},
                                          {"millions", " 1e6 "},
                                          {"million", " 1e6 "}};

std::optional<Token> known_word(const std::string &word) {
  static const std::map<std::string, Token> dictionary = [] {
    std::map<std::string, Token> all = {{"per", {Token::kSlash}}};
    for (const UnitSymbol &symbol : kSymbols) {
      all[lower(symbol.name)] = {Token::kSymbol, lower(symbol.name), &symbol};
    }
    for (const auto &[kind, list] : kVocabulary) {
      for (const std::string &member : words(list)) all[member] = {kind, member};
    }
    for (const auto &[synonym, usual] : kSynonyms)
      all[std::string(synonym)] = all[std::string(usual)];
    return all;
  }();
  const auto found = dictionary.find(word);
  return found == dictionary.end() ? std::nullopt : std::optional(found->second);
}

// A known word, or known words run together: a logarithm and a name, a name and a unit, or a unit
// of energy and the rest of Lambda's. Nothing for any other word.
Tokens known_words(const std::string &word) {
  if (const auto whole = known_word(word)) return {*whole};
  constexpr size_t kLongestWord = 12;
  for (size_t size = std::min(word.size() - 1, kLongestWord); size > 0; --size) {
    const auto first = known_word(word.substr(0, size));
    if (!first || word.size() > 2 * kLongestWord) continue;
    Tokens rest = known_words(word.substr(size));
    if (rest.empty()) continue;
    const auto is_length = [](const Token &t) { return t.symbol && t.symbol->dimension[2] == 1; };
    const Token &next = rest[0];
    const bool log = first->kind == Token::kLog10 || first->kind == Token::kLn;
    if ((log && (next.kind == Token::kTemperature || next.kind == Token::kLambda)) ||
        (first->kind == Token::kTemperature && next.symbol && rest.size() == 1 &&
         (next.symbol->dimension[0] == 1 || next.text.ends_with("ev"))) ||
        (first->symbol && first->symbol->dimension[1] == 1 && is_length(next))) {
      rest.insert(rest.begin(), *first);
      return rest;
    }
  }
  return {};
}

void add_word(const std::string &word, Tokens &tokens) {
  if (word == "e" && !tokens.empty() && tokens.back().kind == Token::kLog10) {
    tokens.back().kind = Token::kLn;
    return;
  }
  Tokens known = known_words(word);
  const bool lambda = word.find("lambda") != std::string::npos || word.starts_with("cool");
  if (known.empty()) known = {{lambda ? Token::kLambda : Token::kUnknown, word}};
  tokens.insert(tokens.end(), known.begin(), known.end());
}

// A number may be the base of a logarithm, or the power of what stands before it.
void add_number(const std::string &text, bool raised, Tokens &tokens) {
  const double value = parse_number(text).value_or(NAN);
  Token *last = tokens.empty() ? nullptr : &tokens.back();
  const bool small_integer = value == std::round(value) && std::abs(value) < 10;
  if (last && last->kind == Token::kLn && value == 10) last->kind = Token::kLog10;  // IDL's alog10
  if (last && last->kind == Token::kLog10 && value == 10) return;
  if (last && last->kind == Token::kLog10 && small_integer) {
    *last = {Token::kUnknownBase, "log" + text};
  } else if (last && last->symbol && small_integer) {
    last->value = value;
    last->text += text;
  } else if (last && last->kind == Token::kNumber && last->value == 10 && (raised || value < 0)) {
    last->value = std::pow(10.0, value);
    last->text += "^" + text;
  } else if (!(last && last->kind == Token::kQualifier && small_integer)) {
    tokens.push_back({Token::kNumber, text, nullptr, value});
  }
}

// The length of the number that the text starts with, or 0.
size_t number_length(std::string_view text) {
  const auto digit = [&](size_t i) { return i < text.size() && text[i] >= '0' && text[i] <= '9'; };
  const auto is = [&](size_t i, std::string_view set) {
    return i < text.size() && set.find(text[i]) != std::string_view::npos;
  };
  size_t end = is(0, "+-") ? 1 : 0;
  if (!digit(end)) return 0;
  while (digit(end) || (is(end, ".") && (digit(end + 1) || is(end + 1, "de")))) ++end;
  if (!is(end, "de")) return end;
  size_t last = is(end + 1, "+-") ? end + 2 : end + 1;
  if (!digit(last)) return end;
  while (digit(last)) ++last;
  return last;
}

}  // namespace

Tokens tokenise(std::string_view heading) {
  const std::string plain = replace(lower(heading), kPlainHeadings);
  const auto is_letter = [](char c) { return (c >= 'a' && c <= 'z') || (c & 0x80) != 0; };
  Tokens tokens;
  for (std::string_view rest = plain; !rest.empty();) {
    const bool raised = rest[0] == '^';
    const bool bracketed = rest.starts_with("^(");
    if (raised) rest.remove_prefix(bracketed ? 2 : 1);
    if (rest.empty()) break;
    size_t size = number_length(rest);
    if (size > 0) {
      add_number(std::string(rest.substr(0, size)), raised, tokens);
      if (bracketed && rest.substr(size).starts_with(')')) ++size;
    } else if (is_letter(rest[0])) {
      size = std::find_if_not(rest.begin(), rest.end(), is_letter) - rest.begin();
      add_word(std::string(rest.substr(0, size)), tokens);
    } else {
      size = 1;
      if (rest[0] == '(' || rest[0] == '[') tokens.push_back({Token::kOpen});
      if (rest[0] == ')' || rest[0] == ']') tokens.push_back({Token::kClose});
      if (rest[0] == '/') tokens.push_back({Token::kSlash});
      if (rest[0] == '=') tokens.push_back({Token::kEquals});
    }
    rest.remove_prefix(size);
  }
  return tokens;
}

bool has_token(const Tokens &tokens, Token::Kind kind) {
  return std::any_of(tokens.begin(), tokens.end(), [=](const Token &t) { return t.kind == kind; });
}

}  // namespace mini
