#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace rigmill::gltf {

/// A UTF-8 path, with either kind of slash, as a relative URI.
std::string path_to_uri(std::string_view path);
std::string uri_to_path(std::string_view uri);

bool is_data_uri(std::string_view uri);

/// The bytes of "data:...;base64,...", or nothing if it is ill-formed.
std::optional<std::string> decode_data_uri(std::string_view uri);

}  // namespace rigmill::gltf
