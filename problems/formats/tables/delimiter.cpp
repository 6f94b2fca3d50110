#include <algorithm>
#include <map>

#include "pqqa/problems/formats/tables/table.hpp"

namespace pqqa::formats {
namespace {

constexpr std::size_t kSampleLines = 200;
constexpr std::size_t kSampleLineBytes = 4096;

/// As in "a;b;0,5" and "a b 0,5": the only comma is within a number, after two other columns.
bool has_decimal_comma(std::string_view line) {
  const bool marked = line.find_first_of(";|\t") != std::string_view::npos;
  const std::string_view separators = marked ? ";|\t" : " ";
  for (int column = 0; !line.empty(); ++column) {
    const std::size_t size = std::min(line.find_first_of(separators), line.size());
    const std::string_view cell = trim(line.substr(0, size));
    if (cell.find(',') != std::string_view::npos &&
        (!looks_numeric(cell) || cell.ends_with(',') || column < (marked ? 1 : 2))) {
      return false;
    }
    line = trim(line.substr(std::min(size + 1, line.size())));
  }
  return true;
}

/// The most lines that a delimiter splits into the same number of columns, above one.
std::size_t support(const std::vector<std::string>& sample, char delimiter) {
  std::map<std::ptrdiff_t, std::size_t> lines_with;
  std::size_t most = 0;
  for (const std::string& line : sample) {
    const auto count = std::ranges::count(line, delimiter);
    if (count == 0 || (delimiter == ',' && has_decimal_comma(line))) continue;
    most = std::max(most, ++lines_with[count]);
  }
  return most;
}

/// Numbers hold no blanks, so between them spaces and tabs both separate, however they are mixed.
bool has_spaced_numbers(Lines lines) {
  while (lines.next()) {
    const std::string_view line = trim(lines.line());
    if (line.find(' ') == std::string_view::npos) continue;
    Words words(line);
    if (to_integer(words.next()) && to_integer(words.next()) &&
        line.find_first_not_of("0123456789+-.,eE \t") == std::string_view::npos) {
      return true;
    }
  }
  return false;
}

char guess_delimiter(const Lines& start) {
  std::vector<std::string> sample;
  for (Lines lines = start; sample.size() < kSampleLines && lines.next_data();) {
    sample.push_back(outline(lines.line()));
  }
  const auto is_common = [&](char delimiter) {
    const auto lines = std::ranges::count_if(sample, [&](const std::string& line) {
      return line.find(delimiter) != std::string::npos &&
             (delimiter != ',' || !has_decimal_comma(line));
    });
    return lines > 0 && 2 * lines >= std::ssize(sample);
  };
  if (is_common('\t') && support(sample, '\t') >= support(sample, ',') &&
      support(sample, '\t') >= support(sample, ';')) {
    return has_spaced_numbers(start) ? ' ' : '\t';
  }
  char best = ' ';
  std::size_t best_support = 0;
  for (const char delimiter : {',', ';', '|'}) {
    if (!is_common(delimiter)) continue;
    const std::size_t lines = support(sample, delimiter);
    if (lines == best_support) {
      start.fail("both '{}' and '{}' could separate the columns; pass --delimiter", best,
                 delimiter);
    }
    if (lines > best_support) best = delimiter;
    best_support = std::max(best_support, lines);
  }
  return best;
}

/// 0 if neither the options nor the file's first line name one.
char given_delimiter(Lines& lines, std::string_view stated) {
  char marked = '\0';
  if (Lines first = lines;
      first.next() && first.line().size() == 5 && is_one_of(first.line().substr(0, 4), {"sep="})) {
    marked = first.line().back();
    lines = first;
  }
  if (stated == "comma") return ',';
  if (stated == "semicolon") return ';';
  if (stated == "tab") return '\t';
  if (stated == "pipe") return '|';
  if (stated == "space") return ' ';
  return marked;
}

}  // namespace

std::string outline(std::string_view line) {
  std::string masked(trim(line.substr(0, kSampleLineBytes)));
  bool quoted = false;
  char previous = ' ';
  for (char& byte : masked) {
    const char original = byte;
    const bool cell_starts = std::string_view(" \t,;|\"").find(previous) != std::string_view::npos;
    if (byte == '"' && (quoted || cell_starts)) quoted = !quoted;
    if (quoted) byte = 'x';
    previous = original;
  }
  const std::size_t attributes = std::min(masked.find("{'"), masked.find("{\""));
  if (attributes != std::string::npos) masked.resize(attributes + 1);
  for (std::size_t open = 0; (open = masked.find_first_of("([", open)) != std::string::npos;
       ++open) {
    const std::size_t size = with_brackets(std::string_view(masked).substr(open), 1);
    std::replace(&masked[open], &masked[open] + size, ',', 'x');
  }
  return masked;
}

char choose_delimiter(Lines& lines, std::string_view stated) {
  const char given = given_delimiter(lines, stated);
  return given != '\0' ? given : guess_delimiter(lines);
}

std::string possible_delimiters(Lines& lines, std::string_view stated, std::string_view sample) {
  if (const char given = given_delimiter(lines, stated); given != '\0') return {given};
  std::string found = "\t;|,";
  std::erase_if(found, [&](char delimiter) { return sample.find(delimiter) == std::string::npos; });
  return found + ' ';
}

}  // namespace pqqa::formats
