#pragma once

#include <mutex>

#include <assimp/cexport.h>
#include <assimp/cimport.h>

namespace rigmill::assimp {

/// The part of Assimp's C interface that we call. Of its C++ classes only inline members may be
/// used, since nothing is linked.
struct Library {
    decltype(&aiIsExtensionSupported) is_extension_supported;
    decltype(&aiCreatePropertyStore) create_properties;
    decltype(&aiSetImportPropertyInteger) set_property;
    decltype(&aiReleasePropertyStore) release_properties;
    decltype(&aiImportFileExWithProperties) import_file;
    decltype(&aiReleaseImport) release_import;
    decltype(&aiGetErrorString) last_error;
    decltype(&aiExportScene) export_scene;
};

/// Only if is_available().
const Library& library();

/// Assimp's last error and some of its importers' state are global, so calls take turns.
std::unique_lock<std::mutex> take_turn();

}  // namespace rigmill::assimp
