#pragma once

#include <string_view>

namespace rigmill {

/// Whether the bytes start as an image does, of any kind that models are known to use, decodable or
/// not. It looks further than image_kind, so that no other file passes by chance.
bool is_some_image(std::string_view bytes);

}  // namespace rigmill
