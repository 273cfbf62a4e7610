#pragma once

#include <cstdio>
#include <memory>
#include <string_view>

// A large file is mapped and not copied, so that it takes memory only where it is being read.
namespace rigmill {

/// The first `size` bytes of an open file, which may then be closed. Null if it cannot be mapped.
std::shared_ptr<const char[]> map_file(std::FILE* file, std::size_t size);

/// Gives back the memory of these bytes if they are part of a mapped file. They stay readable.
void release_pages(std::string_view bytes);

}  // namespace rigmill
