// The one place where a user's bytes become text, and text becomes numbers.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace mini {

// Turns UTF-8, UTF-16 or UTF-32, with or without a byte-order mark, into UTF-8 with \n line ends
// and plain spaces. Bytes of a legacy code page pass through unchanged.
std::string decode_text(std::string_view bytes, const std::string &file);

// Reads and decodes a file.
std::string read_text(const std::string &file);

// Puts the home folder for a leading ~, which a shell leaves in a file and after an equals sign.
std::string expand_home(const std::string &path);

// The bytes in the first character, or 0 if it is a control character or not UTF-8.
size_t character_length(std::string_view text);

// A finite number as C or Fortran writes it: 1e-6, 1.e-6, 1d-6, +.5.
std::optional<double> parse_number(std::string_view text);

std::string_view trim(std::string_view text);
std::string_view unquote(std::string_view text);
std::string lower(std::string_view text);
std::string join(const std::vector<std::string> &words, std::string_view separator);

// At each place, the first form that matches is replaced.
using Replacement = std::pair<std::string_view, std::string_view>;
std::string replace(std::string_view text, std::span<const Replacement> forms);

// Splits at every separator and trims the pieces; empty pieces stay.
std::vector<std::string> split(std::string_view text, char separator);

// Splits at runs of any of the separators; there are no empty pieces.
std::vector<std::string> words(std::string_view text, std::string_view separators = " \t");

// Cuts a line at the first of the marks that is outside quotes and starts a word or ends a number.
std::string_view strip_comment(std::string_view line, std::string_view marks);

// A user's text for a message: in quotes, short, and without control characters.
std::string quote(std::string_view text);

// " Did you mean 'x'?" for the choice nearest to a word, or nothing if none is near.
std::string suggestion(std::string_view word, const std::vector<std::string> &choices);

}  // namespace mini
