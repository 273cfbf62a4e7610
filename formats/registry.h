#pragma once

#include <span>
#include <string_view>

#include "formats/common/format.h"

namespace rigmill {

/// The formats that have a reader of our own.
std::span<const Format> own_formats();

/// By Source::format. Null for one that Assimp reads.
const Format* own_format_named(std::string_view name);

bool is_named_like_a_level(const Path& path);

/// Whether the extension is that of a model, of our own formats or of a well-known one. Not for
/// a kind that is taken only on request.
bool is_named_like_a_model(const Path& path);

/// Whether a model of this name must say how long its clips last. See ReadOptions::counts_seconds.
bool counts_seconds(const Path& model);

/// By signature, then by extension. Throws an Error if there is none.
Format format_to_read(std::string_view bytes, const Path& path);

/// By extension. Throws a usage Error if there is none.
Format format_to_write(const Path& path);

/// The format of a scene that was read, with what it can hold. None if that is not known.
std::optional<Format> format_read_from(const Scene& scene);

}  // namespace rigmill
