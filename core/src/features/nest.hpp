// This is the part of making a Nest that callers use if they need only its labels.
#pragma once

#include "morse_sandwich/merge_tree.hpp"

namespace morse_sandwich {

/// As `nest`, with 32 bits to a label however few there are. Gives the region of each vertex asked
/// for.
Buffer<std::int64_t> label_nest(const MergeTree& tree, std::span<const std::int64_t> vertices,
                                std::span<const std::int64_t> levels, Buffer<std::int32_t>& labels,
                                Team& team);

}  // namespace morse_sandwich
