#include "formats/assimp/bridge/library.h"

#ifdef _WIN32
#include <windows.h>
#else
#include <dlfcn.h>
#endif

#include <cstring>

#include "formats/assimp/bridge/bridge.h"

namespace rigmill::assimp {
namespace {

std::optional<Library> load_library() {
#ifdef _WIN32
    const HMODULE handle = LoadLibraryA(RIGMILL_ASSIMP_LIBRARY);
    const auto address_of = [&](const char* name) { return GetProcAddress(handle, name); };
#else
    void* handle = dlopen(RIGMILL_ASSIMP_LIBRARY, RTLD_LAZY | RTLD_LOCAL);
    const auto address_of = [&](const char* name) { return dlsym(handle, name); };
#endif
    if (!handle) return std::nullopt;

    const auto bind = [&](auto& function, const char* name) {
        const auto address = address_of(name);
        std::memcpy(&function, &address, sizeof(function));
        return address != nullptr;
    };
    Library api{};
    const bool is_complete = bind(api.is_extension_supported, "aiIsExtensionSupported") &&
                             bind(api.create_properties, "aiCreatePropertyStore") &&
                             bind(api.set_property, "aiSetImportPropertyInteger") &&
                             bind(api.release_properties, "aiReleasePropertyStore") &&
                             bind(api.import_file, "aiImportFileExWithProperties") &&
                             bind(api.release_import, "aiReleaseImport") &&
                             bind(api.last_error, "aiGetErrorString") &&
                             bind(api.export_scene, "aiExportScene");
    return is_complete ? std::optional(api) : std::nullopt;
}

const std::optional<Library>& loaded_library() {
    static const std::optional<Library> api = load_library();
    return api;
}

}  // namespace

bool is_available() {
    return loaded_library().has_value();
}

const Library& library() {
    return loaded_library().value();
}

std::unique_lock<std::mutex> take_turn() {
    static std::mutex turn;
    return std::unique_lock(turn);
}

}  // namespace rigmill::assimp
