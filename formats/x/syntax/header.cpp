#include "formats/x/syntax/header.h"

#include <algorithm>

#include <fmt/core.h>

#include "lib/core/text.h"

namespace rigmill::x {
namespace {

constexpr std::string_view encoding_names[] = {"txt", "bin", "tzip", "bzip"};

}  // namespace

Flavour parse_header(std::string_view bytes, const Location& where) {
    const std::string header = to_lower(bytes.substr(0, header_size));
    if (!header.starts_with(std::string_view("xof").substr(0, header.size())))
        throw Error("bad-header", where, "this is no .X file: it does not start with 'xof'");
    if (header.size() < header_size)
        throw Error("truncated", where, "the file ends within its header");

    const std::string_view encoding = trim(std::string_view(header).substr(8, 4));
    const auto* known = std::ranges::find(encoding_names, encoding);
    if (known == std::end(encoding_names))
        throw Error("bad-header", where,
                    fmt::format("the encoding is '{}', not txt, bin, tzip or bzip", encoding));
    const std::string bits = header.substr(12);
    if (bits != "0032" && bits != "0064")
        throw Error("bad-header", where,
                    fmt::format("the size of floats is '{}', not 0032 or 0064", bits));
    return {header.substr(4, 4), static_cast<XEncoding>(known - encoding_names),
            bits == "0064" ? 64 : 32};
}

std::string header_text(const Flavour& flavour) {
    return fmt::format("xof {}{:<4}{:04}", flavour.version, encoding_name(flavour.encoding),
                       flavour.float_bits);
}

std::string encoding_name(XEncoding encoding) {
    return std::string(encoding_names[static_cast<int>(encoding)]);
}

}  // namespace rigmill::x
