#pragma once

#include <utility>
#include <vector>

#include "lib/compare/compare.h"

// Which parts of two scenes stand for each other. Formats restrict names, so names match by their
// letters and digits alone.
namespace rigmill {

using IndexPairs = std::vector<std::pair<Index, Index>>;

/// Within one format every named node must have its like, with the same parent, unless it merely
/// holds a skin or wraps the roots. Across formats, which add and drop nodes, only those that move
/// something in both are paired.
IndexPairs pair_nodes(const Scene& a, const Scene& b, Comparison& result);

/// By name, and the rest by position if they are equally many. Lengths must agree.
IndexPairs pair_clips(const Scene& a, const Scene& b, Comparison& result);

/// Where a finding goes that is a difference within one format, but to be expected across two.
std::vector<Difference>& findings_by_format(const Scene& a, const Scene& b, Comparison& result);

}  // namespace rigmill
