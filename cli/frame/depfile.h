#pragma once

#include <span>
#include <string>
#include <vector>

namespace rigmill::cli {

/// An output and the files that it was made from, in UTF-8.
struct Dependencies {
    std::string target;
    std::vector<std::string> inputs;
};

/// In the syntax that Make and Ninja share. Throws an Error for a path that it cannot spell.
std::string depfile_text(std::span<const Dependencies> rules);

}  // namespace rigmill::cli
