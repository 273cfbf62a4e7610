#include "formats/gltf/pointers.h"

#include <algorithm>
#include <array>
#include <charconv>

#include <fmt/core.h>

#include "formats/gltf/constants.h"
#include "formats/gltf/document.h"

namespace rigmill::gltf {
namespace {

struct MapPlace {
    TextureMap::Role role;
    std::string_view path;
};

constexpr std::array<MapPlace, 6> map_places{{
    {TextureMap::Role::diffuse, "pbrMetallicRoughness/baseColorTexture"},
    {TextureMap::Role::metallic_roughness, "pbrMetallicRoughness/metallicRoughnessTexture"},
    {TextureMap::Role::normal, "normalTexture"},
    {TextureMap::Role::occlusion, "occlusionTexture"},
    {TextureMap::Role::emissive, "emissiveTexture"},
    {TextureMap::Role::specular, "extensions/KHR_materials_specular/specularColorTexture"},
}};

/// In the order of AnimatedProperty::Kind.
constexpr std::array<std::string_view, 3> placement_members{"offset", "rotation", "scale"};
constexpr std::string_view field_of_view_path = "perspective/yfov";

std::string placement_path(std::string_view map_path, std::size_t member) {
    return fmt::format("{}/extensions/{}/{}", map_path, placement_extension,
                       placement_members[member]);
}

/// If the pointer starts with "/`section`/N/", takes that off and returns N.
Index take_item(std::string_view& pointer, std::string_view section) {
    const std::string start = fmt::format("/{}/", section);
    if (!pointer.starts_with(start)) return no_index;
    Index index = no_index;
    const char* end = pointer.data() + pointer.size();
    const char* after = std::from_chars(pointer.data() + start.size(), end, index).ptr;
    if (index == no_index || after == end || *after != '/') return no_index;
    pointer = {after + 1, end};
    return index;
}

Element member_at(Element element, std::string_view path) {
    for (std::size_t slash = path.find('/'); slash != std::string_view::npos;
         slash = path.find('/')) {
        element = element[path.substr(0, slash)];
        path.remove_prefix(slash + 1);
    }
    return element[path];
}

/// Empty for a role that glTF does not have.
std::string_view usual_path_of(TextureMap::Role role) {
    for (const MapPlace& place : map_places)
        if (place.role == role) return place.path;
    return {};
}

}  // namespace

std::optional<PointerTarget> parse_pointer(std::string_view pointer) {
    using Kind = AnimatedProperty::Kind;
    if (const Index node = take_item(pointer, "nodes"); node != no_index) {
        if (pointer == "translation" || pointer == "rotation" || pointer == "scale")
            return PointerTarget{node, pointer};
    } else if (const Index camera = take_item(pointer, "cameras"); camera != no_index) {
        if (pointer == field_of_view_path)
            return PointerTarget{.property = {Kind::field_of_view, camera}};
    } else if (const Index material = take_item(pointer, "materials"); material != no_index) {
        for (const MapPlace& place : map_places)
            for (std::size_t i = 0; i < placement_members.size(); ++i)
                if (pointer == placement_path(place.path, i))
                    return PointerTarget{.property = {static_cast<Kind>(i), material, place.role}};
    }
    return std::nullopt;
}

MovingMaps::MovingMaps(const WriteJob& job) : job_(job) {
    for (const Clip& clip : job.scene.clips)
        for (const PropertyTrack& track : clip.property_tracks)
            if (!track.property.is_of_camera())
                places_[track.property.owner].try_emplace(track.property.map);
}

bool MovingMaps::moves(Index material, TextureMap::Role role) const {
    const auto found = places_.find(material);
    return found != places_.end() && found->second.contains(role);
}

bool MovingMaps::can_carry_over(Index material) const {
    const auto found = places_.find(material);
    const Document* source = job_.source_document<Document>();
    if (found == places_.end() || !source) return true;
    const Element original =
        source->root()["materials"].item(job_.scene.materials[material].origin);
    return std::ranges::all_of(found->second, [&](const auto& role_and_paths) {
        const Element map = member_at(original, usual_path_of(role_and_paths.first));
        return static_cast<bool>(map.extension(placement_extension));
    });
}

void MovingMaps::note_carried_over(Index material) {
    if (const auto found = places_.find(material); found != places_.end())
        for (auto& [role, paths] : found->second) paths.insert(usual_path_of(role));
}

void MovingMaps::note_written(Index material, TextureMap::Role role, std::string_view key) {
    for (const MapPlace& place : map_places)
        if (moves(material, role) && place.path.ends_with(key))
            places_[material][role].insert(place.path);
}

std::vector<std::string> MovingMaps::pointers_to(const AnimatedProperty& property) const {
    if (property.is_of_camera())
        return {fmt::format("/cameras/{}/{}", property.owner, field_of_view_path)};
    std::vector<std::string> pointers;
    for (const std::string_view path : places_.at(property.owner).at(property.map))
        pointers.push_back(
            fmt::format("/materials/{}/{}", property.owner,
                        placement_path(path, static_cast<std::size_t>(property.kind))));
    return pointers;
}

}  // namespace rigmill::gltf
