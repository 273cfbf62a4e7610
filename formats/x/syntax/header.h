#pragma once

#include <string>
#include <string_view>

#include "formats/x/document.h"

// The sixteen bytes that open a file, such as "xof 0303txt 0032".
namespace rigmill::x {

constexpr std::size_t header_size = 16;

/// `where` is the place of `bytes`, for errors.
Flavour parse_header(std::string_view bytes, const Location& where);
std::string header_text(const Flavour& flavour);

/// "txt", "bin", "tzip" or "bzip".
std::string encoding_name(XEncoding encoding);

}  // namespace rigmill::x
