#pragma once

#include <string>
#include <string_view>

#include "cli/frame/settings.h"
#include "formats/common/features.h"
#include "lib/scene/scene.h"

// Standard input and output in place of files, where no extension tells the format.
namespace rigmill::cli {

/// Whether it is "-", which stands for standard input or output.
bool is_standard_stream(const Path& path);

/// Whether the output's extension names a format that cannot hold this. False for "-" and for an
/// empty path.
bool is_known_to_lack(const Path& output, Feature feature);

/// "stdin", with an extension if --stdin-format gives one or the bytes have no signature but
/// resemble some format.
Path name_for_standard_input(std::string_view bytes, const Settings& settings);

/// The extension under which the scene's own format is one file.
std::string own_extension_of(const Scene& scene);

}  // namespace rigmill::cli
