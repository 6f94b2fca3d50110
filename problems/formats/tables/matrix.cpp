#include "pqqa/problems/formats/tables/matrix.hpp"

#include <cmath>
#include <span>
#include <unordered_map>

#include "pqqa/optim/support/memory.hpp"
#include "pqqa/problems/formats/tables/table.hpp"

namespace pqqa::formats {
namespace {

template <typename Holds>
bool holds_below_diagonal(std::size_t size, Holds holds) {
  for (std::size_t row = 0; row < size; ++row) {
    for (std::size_t column = 0; column < row; ++column) {
      if (!holds(row, column)) return false;
    }
  }
  return true;
}

/// The row that each column stands for. Empty unless they have the same labels.
std::vector<std::size_t> match_labels(const Row& rows, const Row& columns, const Lines& lines) {
  std::unordered_map<std::string_view, std::size_t> row_of;
  for (const std::string& label : rows) {
    if (!row_of.emplace(label, row_of.size()).second) {
      lines.fail("the label {} is used twice", excerpt(label));
    }
  }
  std::vector<std::size_t> places;
  for (const std::string& label : columns) {
    const auto found = row_of.find(label);
    if (found == row_of.end()) return {};
    places.push_back(found->second);
    row_of.erase(found);
  }
  return places;
}

void apply_labels(Matrix& matrix, Row rows, const Row& columns, Source& source) {
  const bool both = !rows.empty() && !columns.empty();
  if (rows.empty()) rows = columns;
  const std::vector<std::size_t> places = match_labels(rows, columns, source.lines);
  if (!std::ranges::is_sorted(places)) {
    for (auto row = matrix.values.begin(); row != matrix.values.end(); row += std::ssize(places)) {
      const std::vector<double> listed(row, row + std::ssize(places));
      for (std::size_t column = 0; column < places.size(); ++column) {
        row[static_cast<std::ptrdiff_t>(places[column])] = listed[column];
      }
    }
  }
  matrix.is_named_alike = both && !places.empty() && !are_default_labels(rows);
  if (both && places.empty() && !are_default_labels(columns)) {
    if (are_default_labels(rows)) return apply_labels(matrix, columns, {}, source);
    source.warn("the rows and the columns have different labels, and were matched by position");
  }
  if (!(are_default_labels(rows) && rows[0].ends_with('1'))) matrix.names = std::move(rows);
}

}  // namespace

bool Matrix::is_symmetric() const {
  return holds_below_diagonal(size, [&](auto i, auto j) { return (*this)(i, j) == (*this)(j, i); });
}

bool Matrix::is_triangular() const {
  return holds_below_diagonal(size, [&](auto i, auto j) { return (*this)(i, j) == 0; }) ||
         holds_below_diagonal(size, [&](auto i, auto j) { return (*this)(j, i) == 0; });
}

bool Matrix::has_zero_diagonal() const {
  for (std::size_t row = 0; row < size; ++row) {
    if ((*this)(row, row) != 0) return false;
  }
  return true;
}

bool Matrix::starts_with_ids() const {
  for (std::size_t at = 0; at < values.size(); ++at) {
    if (at % size < 2 && (values[at] < 0 || values[at] != std::floor(values[at]))) return false;
  }
  return true;
}

Listing Matrix::entries(const Source& source) const {
  const std::int64_t count = std::ssize(values) - std::ranges::count(values, 0.0);
  source.require_room(static_cast<double>(size), static_cast<double>(count));
  Listing listing{.nodes = static_cast<Node>(size), .names = names};
  listing.edges.reserve(count);
  for (Node row = 0; row < listing.nodes; ++row) {
    for (Node column = 0; column < listing.nodes; ++column) {
      const double value = (*this)(row, column);
      if (value != 0) listing.edges.push_back({row, column, value});
    }
  }
  return listing;
}

Matrix read_matrix(Source& source) {
  Lines& lines = source.lines;
  const std::optional<MatrixLayout> layout = find_matrix(source);
  if (!layout) {
    while (lines.next()) continue;
    lines.fail("expected a square matrix, with as many rows as each row has numbers");
  }
  if (layout->title) source.skip_title(*layout->title);
  if (layout->delimiter == ';') source.edge_weights.expect_decimal_commas();
  Matrix matrix{layout->size};
  require_memory(sizeof(double) * std::pow(matrix.size, 2),
                 fmt::format("{}: a matrix of {} rows", lines.name(), matrix.size));
  matrix.values.reserve(matrix.size * matrix.size);
  lines = layout->start;
  Row row_labels;
  for (Table table(lines, layout->delimiter); table.next();) {
    std::span cells(table.cells());
    if (layout->has_row_labels) {
      if (cells[0].empty()) lines.fail("the row has no label");
      row_labels.emplace_back(cells[0]);
      cells = cells.subspan(1);
    }
    if (cells.size() != matrix.size) {
      lines.fail("the row has {} numbers, but the matrix has {} rows", cells.size(), matrix.size);
    }
    for (const std::string_view cell : cells) {
      const std::optional<bool> truth = to_truth(cell);
      matrix.values.push_back(truth ? *truth : source.edge_weights.parse(cell, lines));
    }
  }
  apply_labels(matrix, std::move(row_labels), layout->column_labels, source);
  for (const std::string& name : matrix.names) {
    if (name.empty() || name.find('\n') != std::string::npos) {
      lines.fail("the label {} is empty or spans lines", excerpt(name));
    }
  }
  return matrix;
}

std::optional<Matrix> try_matrix(Source trial) {
  try {
    return read_matrix(trial);
  } catch (const InputError&) {
    return std::nullopt;
  }
}

}  // namespace pqqa::formats
