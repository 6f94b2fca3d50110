// Knapsack files are bare numbers in one of several orders, and the same count may fit more than
// one. So each is tried, and judged by where the lines break and by what the values would mean.

#include <array>
#include <numeric>

#include "pqqa/problems/formats/graphs/readers.hpp"
#include "pqqa/problems/formats/models/knapsack_layouts.hpp"
#include "pqqa/problems/formats/read_models.hpp"
#include "pqqa/problems/formats/text/number_stream.hpp"

namespace pqqa::formats {
namespace {

constexpr auto kKnapsackLayouts =
    std::to_array<std::string_view>({"orlib", "mknap2", "optimum-last", "pairs", "numbered"});

/// Blanks out what mknap2 has beside its numbers: a preface, a line "problem NAME" above each
/// problem, rules of plus signs, and remarks after "//". Also the quotes and empty cells of a
/// spreadsheet.
void blank_remarks(std::string& text) {
  const auto blank = [&](std::string_view part) {
    const auto begin = text.begin() + (part.data() - text.data());
    std::replace_if(
        begin, begin + std::ssize(part), [](char byte) { return byte != '\n'; }, ' ');
  };
  std::ranges::replace(text, '"', ' ');
  bool in_preface = true;
  for (Lines lines(text, ""); lines.next();) {
    const std::string_view line = lines.line();
    Lines below = lines;
    if (is_one_of(lines.words().next(), {"problem"}) && count_words(lines.words()) == 2) {
      const bool is_ruled = below.next_data() && trim(below.line()).starts_with("++");
      if (is_ruled && std::exchange(in_preface, false)) blank({text.data(), line.data()});
      blank(line);
    } else if (line.find_first_not_of("+ \t") == std::string_view::npos) {
      blank(line);
    } else {
      blank(line.substr(std::min(line.find("//"), line.find_last_not_of(",; \t") + 1)));
    }
  }
}

struct Oddities {
  explicit Oddities(const KnapsackTable& table) {
    const std::size_t items = table.profits.size();
    std::vector<double> room = table.capacities;
    double fitting_profit = 0;
    double greedy_profit = 0;
    for (std::size_t item = 0; item < items; ++item) {
      const auto fits = [&](const std::vector<double>& limits) {
        std::size_t at = item;
        return std::ranges::all_of(limits, [&](double limit) {
          return table.weights[std::exchange(at, at + items)] <= limit;
        });
      };
      misfits += fits(table.capacities) ? 0 : 1;
      fitting_profit += fits(table.capacities) ? std::max(table.profits[item], 0.0) : 0;
      if (!fits(room)) continue;
      greedy_profit += table.profits[item];
      for (std::size_t limit = 0; limit < room.size(); ++limit) {
        room[limit] -= table.weights[limit * items + item];
      }
    }
    const double optimum = table.stated_optimum;
    constexpr double kSlack = 1 + 1e-9;
    impossible_optimum =
        optimum != 0 && (kSlack * optimum < greedy_profit || optimum > kSlack * fitting_profit);
  }

  std::size_t misfits = 0;  // items that are too heavy even alone
  bool impossible_optimum = false;
};

int count_faults(const KnapsackReading& reading) {
  bool misfits = false;
  bool impossible = false;
  for (const KnapsackTable& table : reading.tables) {
    const Oddities oddities(table);
    misfits |= oddities.misfits > 0;
    impossible |= oddities.impossible_optimum;
  }
  return int{misfits} + int{impossible} + int{!reading.sizes_end_line} +
         int{!reading.lists_end_lines};
}

/// The layout whose complaint is heard if none fits, by the lengths of the first two lines.
std::string_view likeliest_layout(Lines lines) {
  std::array<std::int64_t, 2> widths{};
  for (std::int64_t& width : widths) width = lines.next_data() ? count_words(lines.words()) : 0;
  if (widths[0] == 2) return widths[1] == 2 ? "pairs" : "mknap2";
  return widths[0] == 1 && widths[1] == 1 ? "pairs" : "orlib";
}

std::string_view choose_layout(const Source& source) {
  Lines first = source.lines;
  first.next_data();
  const bool is_one_line = !Lines(first).next_data();
  std::vector<std::pair<int, std::string_view>> fitting;
  for (const std::string_view layout : kKnapsackLayouts) {
    try {
      Source trial = source;
      const KnapsackReading reading = read_knapsack_layout(layout, trial);
      // Otherwise a file that has lost its end would pass for another layout.
      if (layout != "orlib" && !reading.sizes_end_line && !is_one_line) continue;
      if (is_one_of(layout, {"pairs", "numbered"}) && !reading.lists_end_lines && !is_one_line)
        continue;
      fitting.emplace_back(count_faults(reading), layout);
    } catch (const InputError&) {
      continue;
    }
  }
  if (fitting.empty()) return likeliest_layout(source.lines);
  std::ranges::sort(fitting);
  if (fitting.size() > 1 && fitting[0].first == fitting[1].first) {
    first.fail("the numbers make as much sense in two layouts; pass --format {} or --format {}, {}",
               fitting[0].second, fitting[1].second, "which --help describes");
  }
  return fitting[0].second;
}

std::vector<KnapsackTable> read_bare_numbers(Source& source, const std::string& stated) {
  skip_titles(source);
  const std::string_view layout = stated == "auto" ? choose_layout(source) : stated;
  KnapsackReading reading;
  try {
    reading = read_knapsack_layout(layout, source);
  } catch (const InputError& error) {
    if (stated != "auto") throw;
    throw InputError(fmt::format("{} (read as {}; --format overrides)", error.what(), layout));
  }
  for (const KnapsackTable& table : reading.tables) {
    const Oddities oddities(table);
    if (2 * oddities.misfits <= table.profits.size() && !oddities.impossible_optimum) continue;
    source.warn("in the layout {}, {}; --format picks another", layout,
                oddities.impossible_optimum
                    ? fmt::format("the stated optimum of {} cannot be right", table.stated_optimum)
                    : "most items fit into no knapsack");
    break;
  }
  return std::move(reading.tables);
}

}  // namespace
}  // namespace pqqa::formats

namespace pqqa {

Loaded<std::vector<KnapsackTable>> read_knapsacks(InputFile file, const ReadOptions& options,
                                                  const std::string& format) {
  std::vector<std::string_view> choices(formats::kKnapsackLayouts.begin(),
                                        formats::kKnapsackLayouts.end());
  choices.emplace_back("knappi");
  formats::require_choice("format", format, choices);
  std::string text = formats::plain_text(std::move(file.bytes), file.name, options);
  formats::blank_remarks(text);
  formats::Source source(text, file.name, options);
  const bool knappi = format == "auto" ? formats::is_knappi(source.lines) : format == "knappi";
  std::vector<KnapsackTable> tables =
      knappi ? formats::read_knappi(source) : formats::read_bare_numbers(source, format);
  return {std::move(tables), std::move(source.warnings)};
}

}  // namespace pqqa
