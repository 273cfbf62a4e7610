#include "formats/3ds/unmodelled.h"

#include <algorithm>

#include "formats/3ds/tracks.h"

namespace rigmill::tds {
namespace {

// Whether it lies in one of the ranges that 3D Studio itself uses.
bool is_standard(Id id) {
    const auto number = static_cast<unsigned>(id);
    const unsigned family = number >> 12;
    return family <= 0x4 || family == 0x7 || family == 0xA || family == 0xB;
}

const char* unmodelled_kind(const Chunk& chunk) {
    if (is_unmodelled_motion(chunk)) return "field-of-view, colour, cone, morph and hide tracks";
    switch (chunk.id) {
        case Id::use_bitmap:
        case Id::use_solid_background:
        case Id::use_gradient: return "the background";
        case Id::use_fog:
        case Id::use_distance_cue:
        case Id::use_layered_fog: return "fog";
        case Id::additive:
        case Id::wireframe: return "additive and wireframe shading";
        case Id::hidden: return "which objects are hidden";
        case Id::map_angle:
            return chunk.data.find_first_not_of(std::string_view("\0\x80", 2)) == std::string::npos
                       ? nullptr
                       : "the angles of texture maps";
        default: return is_standard(chunk.id) ? nullptr : "unknown chunks";
    }
}

void collect_unmodelled(const Chunk& parent, std::vector<std::string>& kinds) {
    for (const Chunk& chunk : parent.children) {
        const char* kind = unmodelled_kind(chunk);
        if (kind && std::ranges::count(kinds, std::string_view(kind)) == 0)
            kinds.emplace_back(kind);
        collect_unmodelled(chunk, kinds);
    }
}

}  // namespace

std::vector<std::string> unmodelled_in(const Chunk& chunk) {
    std::vector<std::string> kinds;
    collect_unmodelled(chunk, kinds);
    return kinds;
}

bool is_unmodelled_motion(const Chunk& chunk) {
    if (chunk.id < Id::field_of_view_track || chunk.id > Id::hide_track) return false;
    if (chunk.id == Id::roll_track) return false;
    return track_key_count(chunk) > (chunk.id == Id::hide_track ? 0u : 1u);
}

}  // namespace rigmill::tds
