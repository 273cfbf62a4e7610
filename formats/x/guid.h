#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace rigmill::x {

/// In the byte order of binary files.
using Guid = std::array<std::uint8_t, 16>;

/// Reads 32 hex digits, with any dashes and blanks among them.
std::optional<Guid> parse_guid(std::string_view text);

/// "<3d82ab46-62da-11cf-ab39-0020af71e433>".
std::string guid_text(const Guid& guid);

}  // namespace rigmill::x
