#include "formats/iwf/fog.h"

#include <algorithm>
#include <array>

#include "formats/iwf/records.h"

namespace rigmill::iwf {
namespace {

/// In the order of Fog::Kind.
constexpr std::array fog_modes{FogEntity::Mode::linear, FogEntity::Mode::exponential,
                               FogEntity::Mode::exponential_squared};

}  // namespace

const Entity* first_fog(std::span<const Entity> entities) {
    for (const Entity& entity : entities)
        if (std::holds_alternative<FogEntity>(entity.content)) return &entity;
    return nullptr;
}

std::optional<Fog> to_fog(const FogEntity& entity) {
    const auto mode = std::ranges::find(fog_modes, entity.mode());
    if (mode == fog_modes.end()) return std::nullopt;
    return Fog{static_cast<Fog::Kind>(mode - fog_modes.begin()),
               Vec3(unpacked_colour(entity.colour)), entity.start, entity.end, entity.density};
}

FogEntity to_entity(const std::optional<Fog>& fog) {
    if (!fog) return {};
    constexpr std::uint32_t prefers_pixels = 0x2;
    const std::uint32_t colour = packed_colour(Vec4(fog->colour, 1));
    const FogEntity::Mode mode = fog_modes[static_cast<std::size_t>(fog->kind)];
    return {prefers_pixels, colour, mode, mode, fog->start, fog->end, fog->density};
}

}  // namespace rigmill::iwf
