#pragma once

#include <string>
#include <string_view>

namespace rigmill::assimp {

/// An exporter's output with a fixed date in place of the time of day, so that the same input gives
/// the same bytes. FBX is also rid of three faults of Assimp 5.2.5: it has no end marks, so that
/// nothing can read it; its scale curves drive nothing; and its angles jump by whole turns.
std::string mended(std::string bytes, std::string_view extension);

}  // namespace rigmill::assimp
