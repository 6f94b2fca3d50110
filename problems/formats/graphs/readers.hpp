#pragma once

#include <string_view>

#include "pqqa/problems/formats/text/source.hpp"

namespace pqqa::formats {

Listing read_adjacency_list(Source& source);
Listing read_adjacency_matrix(Source& source);
Listing read_cnf(Source& source);
/// Also reads PACE, which is DIMACS without the "e" before each edge.
Listing read_dimacs(Source& source);
/// The source's text is the file's raw bytes.
Listing read_dimacs_binary(Source& source);
Listing read_edge_list(Source& source);
/// The same for the entries of a matrix, where the values must be there.
Listing read_pair_table(Source& source, bool needs_values);
Listing read_gml(Source& source);
Listing read_graphml(Source& source);
Listing read_gset(Source& source);
Listing read_konect(Source& source);
Listing read_matrix_market(Source& source);
Listing read_metis(Source& source);
Listing read_node_link(Source& source);
Listing read_sif(Source& source);
Listing read_tgf(Source& source);

// Tests for the formats that have no mark. They warn where another reading makes sense too, and
// throw where it makes as much.
bool is_adjacency_list(Source& source);
bool is_adjacency_matrix(Source& source);
bool is_tgf(const Source& source);

/// Whether a Matrix Market file's banner says that it lists half of a symmetric matrix.
bool lists_one_triangle(Source& source);

/// Throws OptionError unless the value is "auto" or one of the choices.
void require_choice(const std::string& option, const std::string& value,
                    const std::vector<std::string_view>& choices);

bool is_dimacs_binary(std::string_view bytes);

/// The format of decoded text, as ReadOptions::format spells it.
std::string_view detect_format(Source& source);

/// Applies the rules for self loops, repeated pairs and unused weights.
Graph simplify(Listing& listing, Source& source);

}  // namespace pqqa::formats
