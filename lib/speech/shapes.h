#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "lib/speech/sounds.h"

// The usual sets of mouth shapes, and which shape each has for a sound.
namespace rigmill::speech {

enum class ShapeSet {
    rhubarb,  ///< Rhubarb Lip Sync's letters.
    blair,    ///< Preston Blair's, as Papagayo and Moho name them.
    oculus,   ///< Oculus's visemes.
    book,     ///< The meshes of "Advanced Animation with DirectX".
    arkit,    ///< Not shapes but movements, of which a sound mixes some.
    sounds    ///< A shape for each sound, named in ARPAbet.
};

/// In order of preference, where names fit several equally well.
constexpr ShapeSet shape_sets[] = {ShapeSet::rhubarb, ShapeSet::blair, ShapeSet::oculus,
                                   ShapeSet::book,    ShapeSet::arkit, ShapeSet::sounds};

/// For messages: "Rhubarb's shapes".
const char* title_of(ShapeSet set);

struct ShapeWeight {
    std::string name;
    float weight = 1;

    bool operator==(const ShapeWeight&) const = default;
};

/// The shapes that show a sound: one at full weight, except in ARKit, which mixes several.
std::vector<ShapeWeight> shapes_for(Sound sound, ShapeSet set);

/// The mesh that the book's own table gives it. That leaves the lips open for p, b and m.
std::string_view mesh_in_book(Sound sound);

/// The sound whose shape will do for a face that lacks this one's.
Sound stand_in_for(Sound sound);

/// The sound that a shape of the set stands for, if the set has that name in any letter case.
std::optional<Sound> typical_sound(std::string_view shape, ShapeSet set);

/// The set that has most of the names. "E" is in three, so only a whole file can tell.
ShapeSet likely_set(std::span<const std::string> names, ShapeSet preferred = shape_sets[0]);

}  // namespace rigmill::speech
