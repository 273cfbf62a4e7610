#pragma once

#include <optional>
#include <string>

#include "formats/common/format.h"

// This folder is compiled only with RIGMILL_WITH_ASSIMP.
namespace rigmill::assimp {

/// Loads the shared library, once. The functions below need it.
bool is_available();

std::optional<Format> importer_for(const std::string& extension);
std::optional<Format> exporter_for(const std::string& extension);

Scene import_scene(const ReadJob& job);

/// Reads back what an exporter made, and warns if that differs from the job's scene in its clips or
/// in a few poses.
void check_export(const WriteJob& job, const Format& format, std::string_view bytes);

}  // namespace rigmill::assimp
