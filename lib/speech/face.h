#pragma once

#include <span>
#include <string>
#include <vector>

#include "lib/anim/named_weights.h"
#include "lib/speech/shapes.h"
#include "lib/speech/speech.h"

namespace rigmill::speech {

/// A line of a user's map.
struct MappedShape {
    std::string shape;  ///< Of any set, or a sound, or "blink".
    std::vector<ShapeWeight> targets;
    Location where;
};

/// What a face does for each sound. Targets are indices into NamedTargets::names.
struct Face {
    std::string origin;                ///< For messages: "Rhubarb's shapes".
    std::vector<MorphWeights> mouths;  ///< Per sound.
    /// Per sound, the shapes that it should have and that the face lacks.
    std::vector<std::vector<std::string>> lacking;
    MorphWeights blink;
};

/// Finds the face's own shapes by their names; what the map says comes on top. A sound without a
/// shape takes that of a similar one. `as_in_book` asks for the book's table, if the shapes are the
/// book's. Throws an Error if the face has no mouth to move.
Face find_face(const NamedTargets& targets, std::span<const MappedShape> map, bool as_in_book);

/// Warns of the shapes that the speeches need and the face lacks.
void report_lacking_shapes(const Face& face, std::span<const Speech> speeches,
                           Diagnostics& diagnostics);

}  // namespace rigmill::speech
