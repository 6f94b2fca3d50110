#include <array>

#include "pqqa/problems/formats/models/qubo_forms.hpp"
#include "pqqa/problems/formats/tables/matrix.hpp"
#include "pqqa/problems/formats/tables/table.hpp"

namespace pqqa::formats {
namespace {

/// Three rows of three numbers may also be three entries.
bool is_dense_qubo(Source& source) {
  const std::optional<MatrixLayout> layout = find_matrix(source);
  if (!layout || layout->size > 3) return layout.has_value();
  const std::optional<Matrix> matrix = try_matrix(source);
  if (!matrix) return false;
  const Row& header = layout->column_labels;
  if (matrix->is_named_alike || !matrix->starts_with_ids()) return true;
  const bool has_words = !header.empty() && !are_default_labels(header);
  const bool is_shaped = matrix->is_symmetric() || matrix->is_triangular();
  if (matrix->size == 2 && header.empty() && (*matrix)(0, 1) == 1) {
    layout->fail(
        "if this is 'variables entries', the entry is cut off; if it is the first row of a matrix, "
        "pass --format matrix");
  }
  if (matrix->size == 2) return !has_words && !(layout->has_row_labels && !is_shaped);
  if (has_words && find_end_columns(header)) return false;
  // Only a list of entries says its vartype.
  if (Source trial = source; read_qubo_remarks(trial).spins) return false;
  if (is_shaped) {
    layout->fail(
        "these three rows could be a matrix or three of 'i j value'; pass --format matrix or "
        "--format coo");
  }
  source.warn("read the three rows as 'i j value'; --format matrix reads them as a matrix");
  return false;
}

/// The text of a "#", "%" or "c" comment in lower case, with blanks for punctuation. Else empty.
std::string remark_of(const Lines& lines) {
  const std::string_view line = trim(lines.line());
  if (line.empty() || is_digit(line[0])) return "";
  const bool lettered = is_one_of(lines.words().next(), {"c"});
  if (!lettered && !lines.comment()) return "";
  std::string remark = lower_case(lettered ? line.substr(1) : lines.comment_text());
  std::ranges::replace_if(
      remark, [](char byte) { return byte == '=' || byte == ':' || byte == '_' || byte == ';'; },
      ' ');
  return remark;
}

/// The word after "offset" or "constant", if the remark says nothing else.
std::string_view stated_offset(std::string_view remark) {
  Words words(remark);
  std::string_view key = words.next();
  if (is_one_of(key, {"objective", "energy", "constant"}) && !looks_numeric(Words(words).next())) {
    key = words.next();
  }
  const std::string_view value = words.next();
  const bool is_offset = is_one_of(key, {"objectiveoffset", "offset", "constant", "term"});
  return is_offset && looks_numeric(value) && words.next().empty() ? value : "";
}

}  // namespace

std::string detect_qubo_format(Source& source) {
  // Without its banner, a matrix's size line would pass for an entry.
  if (lower_case(source.lines.name()).ends_with(".mtx")) return "mtx";
  std::vector<double> counts;
  for (Lines lines = source.lines; lines.next();) {
    Words words(lines.comment_text());
    const std::string_view first = words.next();
    if (lower_case(first).find("matrixmarket") != std::string::npos) return "mtx";
    if (lines.comment() || lines.blank()) continue;
    if (first.starts_with('{')) return "json";
    if (is_one_of(first, {"p"}) && (count_words(words) > 3 || is_one_of(words.next(), {"qubo"}))) {
      return "qbsolv";
    }
    if (!looks_numeric(first)) continue;
    counts = to_counts(lines.words());
    break;
  }
  if (is_dense_qubo(source)) return "matrix";
  return counts.size() == 1 || counts.size() == 2 ? "sparse" : "coo";
}

bool has_bare_entries(const Source& source) {
  const ReadOptions& options = source.options;
  for (const std::string& table_option : {options.header, options.delimiter, options.source_column,
                                          options.target_column, options.weight_column}) {
    if (table_option != "auto") return false;
  }
  bool has_entries = false;
  constexpr std::int64_t kLinesToJudge = 10000;
  for (Lines lines = source.lines;
       lines.next_data() && (lines.number() < kLinesToJudge || !has_entries);) {
    Words words = lines.words();
    const std::array fields{words.next(), words.next(), words.next(), words.next()};
    if (to_whole_number(fields[0]) && to_whole_number(fields[1])) {
      // pandas heads its columns so, and numbers its rows.
      Lines next = lines;
      if (!has_entries && trim(lines.line()) == "0 1 2" && next.next_data() &&
          next.words().next() == "0" && count_words(next.words()) > 3) {
        return false;
      }
      has_entries = true;
    } else if (is_one_of(fields[0], {"c"})) {
      continue;
    } else if (has_entries) {
      const bool is_entry = looks_numeric(fields[2]) && fields[3].empty();
      if (is_entry || fields[0].starts_with('(')) return false;
    } else if (fields[0].starts_with('"') || find_end_columns({fields.begin(), fields.end()}) ||
               (looks_numeric(fields[2]) && fields[3].empty() &&
                (fields[0] == fields[1] || looks_numeric(fields[0]) || looks_numeric(fields[1])))) {
      return false;
    }
  }
  return has_entries;
}

QuboRemarks read_qubo_remarks(Source& source) {
  QuboRemarks remarks;
  std::int64_t offset_line = 0;
  bool doubted = false;
  for (Lines lines = source.lines; lines.next();) {
    const std::string remark = remark_of(lines);
    const auto mentions = [&](std::string_view word) {
      return remark.find(word) != std::string::npos;
    };
    if (mentions("vartype") && !remarks.spins) {
      if (!mentions("spin") && !mentions("binary"))
        lines.fail("the vartype must be BINARY or SPIN");
      remarks.spins = mentions("spin");
    }
    if (const std::string_view offset = stated_offset(remark); !offset.empty()) {
      if (offset_line != 0) lines.fail("a second offset, after that on line {}", offset_line);
      offset_line = lines.number();
      remarks.offset = source.edge_weights.parse(offset, lines);
    } else if (mentions("offset") && std::ranges::any_of(remark, is_digit) &&
               !std::exchange(doubted, true)) {
      source.warn("line {} mentions an offset, which is added only if it reads '# offset NUMBER'",
                  lines.number());
    }
  }
  return remarks;
}

}  // namespace pqqa::formats
