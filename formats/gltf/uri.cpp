#include "formats/gltf/uri.h"

#include <charconv>

#include <fmt/core.h>

#include "lib/core/text.h"

namespace rigmill::gltf {
namespace {

int base64_digit(char c) {
    if (c >= 'A' && c <= 'Z') return c - 'A';
    if (c >= 'a' && c <= 'z') return c - 'a' + 26;
    if (is_digit(c)) return c - '0' + 52;
    return c == '+' ? 62 : c == '/' ? 63 : -1;
}

}  // namespace

std::string path_to_uri(std::string_view path) {
    std::string uri;
    for (const char c : path) {
        if (c == '\\')
            uri += '/';
        else if (is_letter(c) || is_digit(c) || std::string_view("/-._~").find(c) != path.npos)
            uri += c;
        else
            uri += fmt::format("%{:02X}", static_cast<unsigned char>(c));
    }
    return uri;
}

std::string uri_to_path(std::string_view uri) {
    if (starts_with_ignoring_case(uri, "file://")) uri.remove_prefix(7);
    std::string path;
    for (std::size_t i = 0; i < uri.size(); ++i) {
        const char* digits = uri.data() + i + 1;
        unsigned char byte = 0;
        const bool escaped = uri[i] == '%' && i + 2 < uri.size() &&
                             std::from_chars(digits, digits + 2, byte, 16).ptr == digits + 2;
        path += escaped ? static_cast<char>(byte) : uri[i];
        if (escaped) i += 2;
    }
    return path;
}

bool is_data_uri(std::string_view uri) {
    return starts_with_ignoring_case(uri, "data:");
}

std::optional<std::string> decode_data_uri(std::string_view uri) {
    const std::size_t comma = uri.find(',');
    if (comma == uri.npos || !uri.substr(0, comma).ends_with(";base64")) return std::nullopt;

    std::string bytes;
    bytes.reserve(uri.size() / 4 * 3);
    unsigned bits = 0;
    int bit_count = 0;
    for (const char c : uri.substr(comma + 1)) {
        if (c == '=' || is_space(c)) continue;
        const int digit = base64_digit(c);
        if (digit < 0) return std::nullopt;
        bits = bits << 6 | static_cast<unsigned>(digit);
        bit_count += 6;
        if (bit_count < 8) continue;
        bit_count -= 8;
        bytes += static_cast<char>(bits >> bit_count);
    }
    return bytes;
}

}  // namespace rigmill::gltf
