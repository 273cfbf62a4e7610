#include "formats/x/further_maps.h"

#include <algorithm>
#include <optional>
#include <set>

#include "formats/common/textures/finder.h"
#include "lib/core/text.h"

namespace rigmill::x {
namespace {

using MapRole = TextureMap::Role;

/// Every shader has its own names, so this goes by the first of these words that one contains.
std::optional<MapRole> role_in_name(const std::string& name) {
    constexpr std::pair<std::string_view, std::optional<MapRole>> words[] = {
        {"env", std::nullopt},        {"cube", std::nullopt},         {"detail", std::nullopt},
        {"normal", MapRole::normal},  {"bump", MapRole::bump},        {"spec", MapRole::specular},
        {"emiss", MapRole::emissive}, {"glow", MapRole::emissive},    {"opacity", MapRole::opacity},
        {"diff", MapRole::diffuse},   {"albedo", MapRole::diffuse},   {"base", MapRole::diffuse},
        {"colo", MapRole::diffuse},   {"texture0", MapRole::diffuse}, {"tex0", MapRole::diffuse}};
    for (const auto& [word, role] : words)
        if (name.find(word) != std::string::npos) return role;
    return name == "texture" ? std::optional(MapRole::diffuse) : std::nullopt;
}

std::optional<MapRole> role_of(const Object& object) {
    if (object.kind != Object::Kind::data || object.values->strings.empty()) return std::nullopt;
    const std::vector<std::string>& strings = object.values->strings;
    const std::string type = to_lower(object.type_name);
    const std::string& file = strings.back();
    if (file.empty()) return std::nullopt;
    if (object.meaning() == Meaning::texture_filename) return MapRole::diffuse;
    if (type.ends_with("filename")) return role_in_name(type);
    const bool is_image = is_image_extension(to_lower(file.substr(file.rfind('.') + 1)));
    if (type != "effectparamstring" || strings.size() != 2 || !is_image) return std::nullopt;
    return role_in_name(to_lower(strings[0]));
}

}  // namespace

std::vector<FurtherMap> further_maps_of(const Document& document, Index material) {
    std::set<MapRole> filled;
    std::vector<FurtherMap> maps;
    for (const bool standard : {true, false}) {
        for (Index i = material + 1; i < document.objects[material].end; ++i) {
            const Object& object = document.objects[i];
            if ((object.meaning() != Meaning::none) != standard) continue;
            const std::optional<MapRole> role = role_of(object);
            if (role && filled.insert(*role).second && !standard) maps.push_back({*role, i});
        }
    }
    return maps;
}

std::string_view without_sphere_map(std::string_view file) {
    const std::string lower = to_lower(file);
    if (!lower.ends_with(".sph") && !lower.ends_with(".spa")) return file;
    const std::size_t star = file.find('*');
    return file.substr(0, star == std::string_view::npos ? 0 : star);
}

}  // namespace rigmill::x
