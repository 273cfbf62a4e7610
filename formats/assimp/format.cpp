#include "formats/assimp/format.h"

#include <algorithm>
#include <array>

#include <fmt/core.h>

#ifdef RIGMILL_ASSIMP_LIBRARY
#include "formats/assimp/bridge/bridge.h"
#endif

namespace rigmill::assimp {
namespace {

// Throws if the extension is one that users would expect to work.
std::nullopt_t refuse_if_well_known(std::string_view extension, std::string_view why,
                                    std::string hint) {
    if (!is_well_known(extension)) return std::nullopt;
    throw Error("needs-assimp", {}, fmt::format(".{} files need Assimp, {}", extension, why),
                std::move(hint), Fault::usage);
}

#ifdef RIGMILL_ASSIMP_LIBRARY

std::nullopt_t without_assimp(std::string_view extension) {
    return refuse_if_well_known(extension, "and " RIGMILL_ASSIMP_LIBRARY " cannot be loaded",
                                "install Assimp's shared library");
}

#else

std::nullopt_t without_assimp(std::string_view extension) {
    return refuse_if_well_known(extension, "and this rigmill was built without it",
                                "build with -DRIGMILL_WITH_ASSIMP=ON, or go by way of glTF");
}

#endif

}  // namespace

bool is_well_known(std::string_view extension) {
    constexpr std::array<std::string_view, 22> well_known{
        "3mf", "ac",  "ase",     "b3d",     "blend", "bvh",  "dae", "dxf", "fbx", "ifc", "iqm",
        "lwo", "lws", "md5anim", "md5mesh", "off",   "ogex", "ply", "pmx", "smd", "stl", "x3d"};
    return std::ranges::count(well_known, extension) > 0;
}

std::optional<Format> format_to_read(const std::string& extension) {
#ifdef RIGMILL_ASSIMP_LIBRARY
    if (is_available()) return importer_for(extension);
#endif
    return without_assimp(extension);
}

std::optional<Format> format_to_write(const std::string& extension) {
#ifdef RIGMILL_ASSIMP_LIBRARY
    if (is_available()) return exporter_for(extension);
#endif
    return without_assimp(extension);
}

}  // namespace rigmill::assimp
