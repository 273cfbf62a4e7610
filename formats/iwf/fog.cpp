#include "formats/iwf/fog.h"

#include <algorithm>
#include <array>
#include <cmath>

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
    const bool is_per_pixel = entity.pixel_mode != FogEntity::Mode::none;
    const auto mode =
        std::ranges::find(fog_modes, is_per_pixel ? entity.pixel_mode : entity.vertex_mode);
    if (mode == fog_modes.end()) return std::nullopt;
    const Vec3 bytes(entity.colour >> 16 & 0xFF, entity.colour >> 8 & 0xFF, entity.colour & 0xFF);
    return Fog{static_cast<Fog::Kind>(mode - fog_modes.begin()), bytes / 255.0f, entity.start,
               entity.end, entity.density};
}

FogEntity to_entity(const std::optional<Fog>& fog) {
    if (!fog) return {};
    constexpr std::uint32_t prefers_pixels = 0x2;
    std::uint32_t colour = 0xFF;
    for (int i = 0; i < 3; ++i) {
        const float share = std::clamp(fog->colour[i], 0.0f, 1.0f);
        colour = colour << 8 | static_cast<std::uint32_t>(std::lround(share * 255));
    }
    const FogEntity::Mode mode = fog_modes[static_cast<std::size_t>(fog->kind)];
    return {prefers_pixels, colour, mode, mode, fog->start, fog->end, fog->density};
}

}  // namespace rigmill::iwf
