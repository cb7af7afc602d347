// A heading is cut into words, and each word gets one letter for its kind. The rules then read that
// string of letters: "log10(T / 1e6 K)" is "g(T/#u)".
#include "input/cooling/heading.h"

#include <array>
#include <cmath>
#include <numbers>
#include <regex>

#include "input/constants.h"
#include "input/error.h"
#include "input/text.h"

namespace mini {
namespace {

using Dimension = std::array<int, 4>;  // the powers of temperature, energy, length and time
constexpr Dimension kKelvins{1, 0, 0, 0}, kEnergy{0, 1, 0, 0}, kLength{0, 0, 1, 0};
constexpr double kErgPerKev = cgs::kKelvinPerKev * cgs::kBoltzmann;
constexpr size_t kLongestHeading = 200;  // a pattern takes stack in proportion to its match

struct WordForm {
  char kind;
  const char *pattern;  // in lower case; a ~ means that no letter follows
  const char *symbol = "";
  double size = 1;  // in K, erg, cm and s
  Dimension dimension{};
};

// The first form that fits is taken. T and L name the quantities, g is log10, u is the symbol of a
// unit, # is a number, and a blank is skipped.
constexpr WordForm kWordForms[] = {
    {'n', "(ln|alog(?! *10)|log *e~)(?=k?t|l|cool|~)"},  // the natural logarithm
    {'b', "log *[2-9]"},                                 // one to a base that is refused
    {'g', "(a?log|lg|dex)( *10)?(?=k?t|l|cool|~)"},
    {'L', "[a-z]*lambda[a-z]*|cool[a-z]*|(lam|l|loss|losses|emissivity)~"},
    {'T', "(k *b *|k)?t(e|gas|emp|emperatures?)?(?=([kmg]?k|[km]?ev|kelvin)?~)"},
    {'u', "ev|electron ?volts?", "eV", 1e-3 * kErgPerKev, kEnergy},
    {'a',  // adjectives, which may stand apart from the name
     "(k *b|kin|gas|ion|electron|plasma|mean|mid|bin|col|column|net|norm|normali[sz]ed|tot|total|"
     "rad|radiative|rate|function|coefficient|cie|nei|solar|z?sun|metals?)~( *\\d(?![\\d.e]))?"},
    {'q', "(e|i|b|h|n|z|n[eiht]|eq)~(\\^?\\d(?![\\d.e]))?"},  // subscripts
    {'u', "k|kelvins?|degk", "K", 1, kKelvins},
    {'u', "kk", "kK", 1e3, kKelvins},
    {'u', "mk|megakelvin", "MK", 1e6, kKelvins},
    {'u', "gk", "GK", 1e9, kKelvins},
    {'u', "kev", "keV", kErgPerKev, kEnergy},
    {'u', "mev", "MeV", 1e3 * kErgPerKev, kEnergy},
    {'u', "ergs?", "erg", 1, kEnergy},
    {'u', "j|joules?", "J", 1e7, kEnergy},
    {'u', "w|watts?", "W", 1e7, {0, 1, 0, -1}},
    {'u', "cm", "cm", 1, kLength},
    {'u', "m", "m", 100, kLength},
    {'u', "s|sec|second", "s", 1, {0, 0, 0, 1}},
    {'y', "cgs~", "erg cm^3 s^-1"},  // systems of units, with that of Lambda
    {'y', "(si|mks)~", "W m^3", 1e13},
    {'i', "in~"},
    {'/', "/|per~"},
    {'(', "[(\\[]"},
    {')', "[)\\]]"},
    {'q', "= *[-+]?[\\d.]+(e[-+]?\\d+)?"},  // as in Z = 0.3
    {'#', "10[-^][-+^]*\\d[\\d^]*|[-+]?\\d+(\\.\\d*)?([de][-+]?\\d+)?"},
    {'f', "(is|are|given|units?|of|x|deg|degrees?|linear|none)~"},  // they say nothing
    {'!', "(deg|cels|fahr|rank|ryd|hartree)[a-z]*|[a-z]{1,3}~"},    // unknown, and like a unit
    {'?', "([a-z]|[^\\t -\\x7e])+"},                                // unknown
    {' ', "[^]"}};

// Superscripts and Greek in UTF-8 and Latin-1, and the markup of LaTeX and Fortran.
// clang-format off
constexpr Replacement kPlainHeadings[] = {
    {"\u2070", "^0"}, {"\u00B9", "^1"}, {"\u00B2", "^2"}, {"\u00B3", "^3"}, {"\u2074", "^4"},
    {"\u2075", "^5"}, {"\u2076", "^6"}, {"\u2077", "^7"}, {"\u2078", "^8"}, {"\u2079", "^9"},
    {"\u207B", "^-"}, {"\u2212", "-"}, {"\u2013", "-"}, {"\u2080", "0"}, {"\u2081", "1"},
    {"\u212A", "k"}, {"\u039B", " lambda "}, {"\u03BB", " lambda "}, {"\u00B7", " "},
    {"\u22C5", " "}, {"\u00D7", " "}, {"\u00B0", " "}, {"\uFF08", "("}, {"\uFF09", ")"},
    {"\uFF3B", "["}, {"\uFF3D", "]"}, {"\xB9", "^1"}, {"\xB2", "^2"}, {"\xB3", "^3"}, {"\xB7", " "},
    {"\xB0", " "}, {"\xD7", " "}, {"\\mathrm", " "}, {"\\times", " "}, {"\\text", " "},
    {"\\cdot", " "}, {"\\rm", " "}, {"{", ""}, {"}", " "}, {"$", ""}, {"_", " "}, {"**", "^"},
    {"millions", " 1e6 "}, {"million", " 1e6 "}};
// clang-format on

struct Heading {
  std::string kinds;
  std::vector<std::string> texts;
  std::vector<const WordForm *> forms;

  explicit Heading(const std::string &heading) {
    static const std::vector<std::regex> patterns = [] {
      std::vector<std::regex> all;
      for (const WordForm &form : kWordForms) {
        constexpr Replacement kEnd[] = {{"~", "(?![a-z])"}};
        // A symbol may run on into a length, as in Wm3, and may have a power.
        const char *tail = R"((?=(c?m)?~)( *\^?[-+]?\^?\d(?!\.?\d|e[-+\d]))?)";
        all.emplace_back(
            replace(fmt::format("({}){}", form.pattern, form.kind == 'u' ? tail : ""), kEnd));
      }
      return all;
    }();
    // Case is ignored, but for silicon, which is a mere subscript like Z and not the system SI.
    static const std::regex silicon("Si(?![a-z])"), power(R"(\^\(([-+]?\d+)\))");
    const std::string plain = std::regex_replace(
        replace(lower(std::regex_replace(heading.substr(0, kLongestHeading), silicon, "Z")),
                kPlainHeadings),
        power, "^$1");
    std::smatch word;
    for (auto at = plain.begin(); at != plain.end(); at = word[0].second) {
      size_t n = 0;
      while (
          !regex_search(at, plain.end(), word, patterns[n], std::regex_constants::match_continuous))
        ++n;
      if (kWordForms[n].kind == ' ') continue;
      kinds += kWordForms[n].kind;
      texts.push_back(word.str());
      forms.push_back(&kWordForms[n]);
    }
  }

  bool has(const char *any) const { return kinds.find_first_of(any) != std::string::npos; }
  // An index before the first word wraps round, and so is past the last.
  bool is(size_t n, std::string_view any) const {
    return n < kinds.size() && any.find(kinds[n]) != std::string_view::npos;
  }

  // A number's value, or a symbol's power.
  double number(size_t n) const {
    std::string text =
        texts[n].substr(std::min(texts[n].find_first_of("-0123456789"), texts[n].size()));
    if (text.starts_with("10^") || text.starts_with("10-")) text.replace(0, 2, "1e");
    std::erase(text, '^');
    return text.empty() ? 1 : parse_number(text).value_or(NAN);
  }

  // The end of the unit that starts here. Outside brackets, a bracket starts another.
  size_t last_symbol(size_t first, bool marked) const {
    size_t end = kinds.find_first_not_of(marked ? "u/()" : "u/", first);
    end = std::min(end, kinds.find(")(", first));
    return kinds.rfind('u', end);
  }

  // Multiplies the symbols among some words. A slash divides by the next symbol or bracket alone.
  ColumnUnit product(size_t first, size_t end, Quantity quantity) const {
    ColumnUnit unit;
    Dimension dimension{};
    for (size_t n = first; n < end; ++n) {
      if (!is(n, "u")) continue;
      const size_t before = kinds.find_last_not_of('u', n);
      const bool below = n > first && (is(n - 1, "/") ||
                                       (before > first && is(before, "(") && is(before - 1, "/")));
      // Names such as Lambda_erg_cm3_s have lost the slash before the second.
      const int power = texts[n] == "s" ? -1 : (below ? -1 : 1) * static_cast<int>(number(n));
      for (int d = 0; d < 4; ++d) dimension[d] += power * forms[n]->dimension[d];
      unit.size *= std::pow(forms[n]->size, power);
      unit.symbol += fmt::format("{}{}", n > first ? " " : "", forms[n]->symbol);
      if (power != 1) unit.symbol += fmt::format("^{}", power);
    }
    const bool temperature = quantity == Quantity::kTemperature;
    if (temperature && dimension == kEnergy) {
      unit.size = unit.symbol == "keV" ? cgs::kKelvinPerKev : unit.size / cgs::kBoltzmann;
    } else if (!temperature && dimension == Dimension{0, 1, -3, -1}) {
      unit.fault = unit.symbol + " is a loss per volume, and Lambda is that divided by n_e n_i";
    } else if (dimension != (temperature ? kKelvins : Dimension{0, 1, 3, -1})) {
      unit.fault = fmt::format("{} is not a unit of {}", unit.symbol, temperature ? "T" : "Lambda");
    }
    return unit;
  }
};

// Whether the next word of a line belongs to the heading before it.
bool continues(const Heading &before, const Heading &next) {
  const size_t last = before.kinds.size() - 1;
  if (before.kinds.empty() || next.kinds.empty()) return false;
  if (before.is(last, "gni/") || next.is(0, "i/")) return true;
  if (next.is(0, "(")) return before.has("TLaq!?") && !before.is(0, "(");
  if (next.is(0, "gn")) return false;
  if (before.has("TL")) return next.is(0, "a") || !next.has("TLaq!?");
  if (next.is(0, "TL")) return before.is(last, "a");
  // On a line of units alone, each begins with a factor, a temperature or an energy.
  const Dimension &d = next.forms[0]->dimension;
  return !before.has("aq!?") && !next.has("TLaq!?") && next.has("uy") &&
         (!before.has("u") || (next.is(0, "u") && d[0] + d[1] == 0));
}

}  // namespace

Quantity named_quantity(const std::string &heading) {
  const Heading h(heading);
  if (h.has("L")) return Quantity::kLambda;
  static const std::regex plain("[^!?T]*T[^?(/i]*([(/i].*)?");
  const bool named = h.has("T") && (std::regex_match(h.kinds, plain) ||
                                    read_unit(heading, Quantity::kTemperature).understood());
  return named ? Quantity::kTemperature : Quantity::kOther;
}

ColumnUnit read_unit(const std::string &heading, Quantity quantity) {
  const Heading h(heading);
  const bool temperature = quantity == Quantity::kTemperature;
  ColumnUnit unit, system{.symbol = temperature ? "K" : "erg cm^3 s^-1"};
  std::string unknown;  // a word that is a mere label if the heading also gives a unit
  double factor = 1;
  bool marked = false, stated = false;  // a bracket, a slash or "in" marks what follows as a unit
  for (size_t n = h.kinds.find_first_of("TL") + 1; n < h.kinds.size(); ++n) {
    marked = marked || h.is(n, "(/i");
    const bool suffix = !marked && temperature && h.has("T");
    const bool joined = h.is(n - 1, "u") || (marked && h.is(n + 1, "u"));
    if (h.is(n, "u")) {
      const size_t first = n;
      if (!temperature) n = h.last_symbol(first, marked);
      if (!temperature && n == first && factor == 1) continue;  // an element, as in Lambda_S
      ColumnUnit own = h.product(first, n + 1, quantity);
      if (!own.fault.empty()) return own;
      if (unit.understood() && std::abs(own.size / unit.size - 1) > 1e-12)
        return {.fault = fmt::format("it gives two units, {} and {}", unit.symbol, own.symbol)};
      unit = own;
    } else if (h.is(n, "y") && h.kinds != "y") {
      stated = true;
      if (!temperature) system = {.symbol = h.forms[n]->symbol, .size = h.forms[n]->size};
    } else if (h.is(n, "#") && (suffix || h.is(n - 1, "u"))) {
      return {.fault = fmt::format("the meaning of {} is not clear", h.texts[n])};
    } else if (h.is(n, "#") && marked) {
      // Other numbers count the columns, or give a metallicity.
      const double x = h.number(n);
      if (x > 0 && (joined || (temperature ? x >= 100 : x < 1e-10))) factor = x;
    } else if (h.is(n, "!?") &&
               (joined || (h.is(n, "!") ? temperature && (marked || suffix) : marked))) {
      unknown = fmt::format("the unit {} is not known", quote(h.texts[n]));
      if (joined) return {.fault = unknown};
    }
  }
  if (unit.symbol.empty()) unit = stated || factor != 1 ? system : ColumnUnit{.fault = unknown};
  if (factor != 1) unit.symbol = fmt::format("{:g} {}", factor, unit.symbol);
  unit.size *= factor;
  unit.base = h.has("g") ? 10 : h.has("n") ? std::numbers::e : 0;
  if (h.has("b") || (h.has("g") && h.has("n"))) unit.fault = "its logarithm must be log10 or ln";
  return unit;
}

bool is_unit(const std::string &text) {
  const Heading h(text);
  return h.has("uy") && !h.has("TLaq!?");
}

std::vector<std::string> join_headings(const std::vector<std::string> &line) {
  std::vector<std::string> headings;
  for (const std::string &word : line) {
    if (!headings.empty() && continues(Heading(headings.back()), Heading(word))) {
      headings.back() += " " + word;
    } else {
      headings.push_back(word);
    }
  }
  return headings;
}

}  // namespace mini
