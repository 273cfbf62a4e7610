#include "formats/x/guid.h"

#include "lib/core/text.h"

namespace rigmill::x {
namespace {

constexpr std::string_view hex_digits = "0123456789abcdef";

// The first three groups are little-endian numbers.
constexpr std::array<int, 16> printing_order{3, 2, 1, 0, 5, 4, 7, 6, 8, 9, 10, 11, 12, 13, 14, 15};

}  // namespace

std::optional<Guid> parse_guid(std::string_view text) {
    Guid guid{};
    std::size_t count = 0;
    for (const char c : text) {
        if (c == '-' || is_space(c)) continue;
        const std::size_t digit = hex_digits.find(to_lower(c));
        if (digit == std::string_view::npos || count == 32) return std::nullopt;
        std::uint8_t& byte = guid[printing_order[count++ / 2]];
        byte = static_cast<std::uint8_t>(byte * 16u + digit);
    }
    return count == 32 ? std::optional(guid) : std::nullopt;
}

std::string guid_text(const Guid& guid) {
    std::string text = "<";
    for (std::size_t i = 0; i < guid.size(); ++i) {
        if (i == 4 || i == 6 || i == 8 || i == 10) text += '-';
        text += hex_digits[guid[printing_order[i]] / 16];
        text += hex_digits[guid[printing_order[i]] % 16];
    }
    return text + '>';
}

}  // namespace rigmill::x
