#pragma once

#include <cstdint>
#include <string_view>

namespace rigmill {

/// Tells contents apart, the same on every platform. It is no defence against forgery.
std::uint64_t checksum_of(std::string_view bytes);

}  // namespace rigmill
