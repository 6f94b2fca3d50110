#include "pqqa/problems/formats/solutions/permutation_file.hpp"

#include <span>

#include "pqqa/problems/formats/solutions/solution_file.hpp"
#include "pqqa/problems/formats/text/number_stream.hpp"

namespace pqqa {
namespace formats {
namespace {

/// From comments such as LKH's "Length = 7542" and TSPLIB's "Optimal tour for pr76 (108159)".
std::optional<double> stated_length(std::string_view comment) {
  const std::size_t mark = comment.find_last_of("=(");
  if (mark == std::string_view::npos) return std::nullopt;
  if (comment[mark] == '=' && comment.find("length") == std::string_view::npos) return std::nullopt;
  const std::string_view rest = comment.substr(mark + 1);
  return to_real(trim(rest.substr(0, rest.find(')'))));
}

GivenPermutation read_tsplib_tour(Lines lines, Node size) {
  GivenPermutation tour;
  while (lines.next()) {
    const std::string line = lower_case(trim(lines.line()));
    if (line.starts_with("tour_section")) break;
    if (line.starts_with("comment") && !tour.stated_objective)
      tour.stated_objective = stated_length(line);
  }
  bool closed = false;
  while (lines.next_data()) {
    Words words = lines.words();
    for (auto word = words.next(); !word.empty(); word = words.next()) {
      if (word == "-1" || is_one_of(word, {"eof"})) {
        closed = true;
        continue;
      }
      if (closed) lines.fail("a second tour: a solution file holds one");
      const std::int64_t city = to_whole_number(word).value_or(-1);
      if (city < 0 || city > size) lines.fail("{} is none of the {} cities", excerpt(word), size);
      tour.labels.push_back(static_cast<Node>(city));
    }
  }
  Labels& cities = tour.labels;
  if (std::ssize(cities) == size + 1 && cities.front() == cities.back()) cities.pop_back();
  if (std::ssize(cities) != size) {
    lines.fail("the tour has {} cities, but the instance has {}", cities.size(), size);
  }
  return tour;
}

/// Empty unless the numbers are a permutation, from 0 or from 1.
Labels as_permutation(std::span<const double> numbers) {
  Labels labels;
  std::vector<bool> seen(numbers.size() + 1);
  for (const double number : numbers) {
    if (!(number >= 0 && number <= static_cast<double>(numbers.size()))) return {};
    const auto label = static_cast<Node>(number);
    if (label != number || seen[label]) return {};
    seen[label] = true;
    labels.push_back(label);
  }
  return seen.front() && seen.back() ? Labels() : labels;
}

/// A list that may wrap anywhere, with perhaps its size and cost in front or its start at the end.
GivenPermutation read_framed_list(std::string text, Node size) {
  std::ranges::replace_if(
      text, [](char byte) { return std::string_view(",;[]\"").find(byte) != std::string::npos; },
      ' ');
  std::vector<double> numbers;
  for (Lines lines(text, ""); lines.next_data();) {
    Words words = lines.words();
    for (auto word = words.next(); !word.empty(); word = words.next()) {
      const std::optional<double> number = to_real(word);
      if (!number && !numbers.empty()) return {};
      if (!number) break;  // A title.
      numbers.push_back(*number);
    }
  }
  const std::int64_t extra = std::ssize(numbers) - size;
  if (extra < 0 || extra > 2) return {};
  const std::span<const double> all(numbers);
  if (extra == 1 && all.front() == all.back()) return {as_permutation(all.first(size))};
  if (extra > 0 && all.front() != size) return {};
  return {as_permutation(all.last(size)), extra == 2 ? std::optional(all[1]) : std::nullopt};
}

GivenPermutation read_any_list(const std::string& text, std::string_view name, Node size) {
  GivenPermutation framed = read_framed_list(text, size);
  try {
    Labels plain = parse_solution(text, name, size, {}, size + 1);
    const bool is_whole = !as_permutation(std::vector<double>(plain.begin(), plain.end())).empty();
    if (is_whole || framed.labels.empty()) return {std::move(plain)};
  } catch (const InputError&) {
    if (framed.labels.empty()) throw;
  }
  return framed;
}

}  // namespace
}  // namespace formats

GivenPermutation read_permutation(InputFile file, Node size) {
  const std::string text = formats::plain_text(std::move(file.bytes), file.name, {});
  GivenPermutation given = formats::lower_case(text).find("tour_section") != std::string::npos
                               ? formats::read_tsplib_tour({text, file.name}, size)
                               : formats::read_any_list(text, file.name, size);
  if (std::ranges::count(given.labels, 0) == 0) {
    for (std::int32_t& label : given.labels) --label;
  }
  return given;
}

}  // namespace pqqa
