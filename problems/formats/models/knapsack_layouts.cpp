#include "pqqa/problems/formats/models/knapsack_layouts.hpp"

#include <limits>

#include "pqqa/problems/formats/tables/table.hpp"
#include "pqqa/problems/formats/text/number_stream.hpp"

namespace pqqa::formats {
namespace {

constexpr std::int64_t kMostItems = std::numeric_limits<Node>::max();

void require_sizes(const std::vector<double>& sizes, std::string_view what, const Lines& lines) {
  if (const double least = std::ranges::min(sizes); least < 0) {
    lines.fail("the {} that end here must not be negative, but one is {}", what, least);
  }
}

class LayoutReader {
 public:
  explicit LayoutReader(Source& source) : source_(source), numbers_(source) {}

  KnapsackReading read(std::string_view layout) {
    if (layout == "orlib") {
      read_orlib();
    } else if (layout == "pairs" || layout == "numbered") {
      read_items(layout == "numbered");
    } else {
      do {
        read_optimum_last(layout == "mknap2");
      } while (!numbers_.at_end());
    }
    numbers_.require_end();
    return std::move(reading_);
  }

 private:
  std::int64_t count(std::string_view what) { return numbers_.whole(1, kMostItems, what); }
  void end_list() { reading_.lists_end_lines &= numbers_.at_line_end(); }
  void end_sizes() {
    reading_.sizes_end_line &= numbers_.at_line_end();
    end_list();
  }

  std::vector<double> list(std::int64_t length, std::string_view what) {
    std::vector<double> values = numbers_.reals(length, what);
    if (what != "profits") require_sizes(values, what, source_.lines);
    end_list();
    return values;
  }

  void read_orlib() {
    Lines first = source_.lines;
    const bool counted = first.next_data() && count_words(first.words()) == 1;
    for (std::int64_t left = counted ? count("number of problems") : 1; left > 0; --left) {
      const std::int64_t items = count("number of items");
      const std::int64_t limits = count("number of constraints");
      KnapsackTable& table = reading_.tables.emplace_back();
      table.stated_optimum = numbers_.real("optimum, which may be 0");
      end_sizes();
      table.profits = list(items, "profits");
      table.weights = list(items * limits, "weights");
      table.capacities = list(limits, "capacities");
    }
  }

  /// mknap2 has the constraints before the items, in the sizes and again in the lists.
  void read_optimum_last(bool mknap2) {
    std::int64_t limits = mknap2 ? count("number of constraints") : 0;
    const std::int64_t items = count("number of items");
    if (!mknap2) limits = count("number of constraints");
    end_sizes();
    KnapsackTable& table = reading_.tables.emplace_back();
    table.profits = list(items, "profits");
    if (mknap2) table.capacities = list(limits, "capacities");
    table.weights = list(items * limits, "weights");
    if (!mknap2) table.capacities = list(limits, "capacities");
    if (!numbers_.at_end()) table.stated_optimum = numbers_.real("optimum");
    end_list();
  }

  /// A row per item. If the rows are numbered, the capacity comes last.
  void read_items(bool numbered) {
    const std::int64_t items = count("number of items");
    KnapsackTable& table = reading_.tables.emplace_back();
    if (!numbered) table.capacities = list(1, "capacities");
    end_sizes();
    for (std::int64_t item = 0; item < items; ++item) {
      if (numbered) numbers_.whole(item, item + 1, "item's number");
      table.profits.push_back(numbers_.real("last item's profit"));
      reading_.lists_end_lines &= !numbers_.at_line_end();
      table.weights.push_back(list(1, "weights")[0]);
    }
    if (numbered) table.capacities = list(1, "capacities");
    if (numbered || numbers_.at_end()) return;
    // Some collections add an optimal choice.
    for (const double profit : table.profits) {
      if (numbers_.whole(0, 1, "choice after the items") == 1) table.stated_optimum += profit;
    }
  }

  Source& source_;
  NumberStream numbers_;
  KnapsackReading reading_;
};

bool starts_knappi(const Lines& lines) {
  Words words = lines.words();
  return is_one_of(words.next(), {"n"}) && to_short_count(words.next()) >= 0;
}

/// A line such as "c 995". Nothing if the next line has another key.
std::optional<double> take_keyed(std::string_view key, Source& source) {
  Lines ahead = source.lines;
  if (!ahead.next_data() || !is_one_of(ahead.words().next(), {key})) return std::nullopt;
  source.lines = ahead;
  Words words = ahead.words();
  words.next();
  return source.edge_weights.parse(words.next(), ahead);
}

KnapsackTable read_knappi_problem(std::int64_t items, Source& source) {
  Lines& lines = source.lines;
  const std::optional<double> capacity = take_keyed("c", source);
  if (!capacity || items == 0) lines.fail("expected 'n' above 0, and then 'c' and the capacity");
  KnapsackTable table{.capacities = {*capacity},
                      .stated_optimum = take_keyed("z", source).value_or(0)};
  take_keyed("time", source);
  Lines first = lines;
  first.next_data();
  Table rows(lines, possible_delimiters(lines, source.options.delimiter, first.line()).front());
  for (std::int64_t item = 0; item < items; ++item) {
    if (!rows.next()) source.require_complete(item, items, "items");
    const auto& cells = rows.cells();
    if (cells.size() < 3 || cells.size() > 4) {
      lines.fail("expected 'item,profit,weight,choice', but found {}", excerpt(lines.line()));
    }
    table.profits.push_back(source.edge_weights.parse(cells[1], lines));
    table.weights.push_back(source.edge_weights.parse(cells[2], lines));
  }
  require_sizes(table.weights, "weights", lines);
  require_sizes(table.capacities, "capacities", lines);
  return table;
}

}  // namespace

KnapsackReading read_knapsack_layout(std::string_view layout, Source& source) {
  return LayoutReader(source).read(layout);
}

bool is_knappi(Lines lines) {
  while (lines.next_data() && !looks_numeric(lines.words().next())) {
    if (starts_knappi(lines)) return true;
  }
  return false;
}

std::vector<KnapsackTable> read_knappi(Source& source) {
  Lines& lines = source.lines;
  std::vector<KnapsackTable> tables;
  while (lines.next_data()) {
    if (is_digit(trim(lines.line()).front())) lines.fail("more items than 'n' declares");
    if (!starts_knappi(lines)) continue;  // A problem's name, or the rule below it.
    Words words = lines.words();
    words.next();
    tables.push_back(read_knappi_problem(to_short_count(words.next()), source));
  }
  if (tables.empty()) lines.fail("the file ends without a line of 'n' and the number of items");
  source.edge_weights.require_unambiguous(lines);
  return tables;
}

}  // namespace pqqa::formats
