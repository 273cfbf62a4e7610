#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "lib/anim/environment.h"

namespace rigmill::particles {

/// The pictures that we draw ourselves.
enum class Sprite { smoke, flame, spark, drop, flake };

/// Each particle takes a value between the two by chance.
struct Spread {
    double least = 0;
    double most = 0;

    bool operator==(const Spread&) const = default;
};

/// A source of particles. Its lengths are in metres, so that it suits a model of any size, and its
/// times are in seconds. Its axes are the world's while its node is at rest, and turn with the
/// node.
struct Emitter {
    enum class Shape { ball, box };

    std::optional<double> metre;  ///< In the model's units. If empty, it suits the model's size.
    std::string node;             ///< What carries it. Empty for the world.
    bool loops = false;

    double rate = 10;         ///< Births a second, evenly spaced.
    std::uint64_t burst = 0;  ///< Further births, all at the start.
    Spread life{1, 1};

    Shape shape = Shape::ball;  ///< What particles are born in.
    Vec3 centre{0};
    Vec3 reach{0};  ///< From the centre to the shape's surface, along each axis.

    Vec3 direction{0, 1, 0};
    double cone = 0;  ///< How many degrees a particle may leave that direction by.
    Spread speed{1, 1};
    double inherit = 0;  ///< The share of its node's velocity that a particle is born with.
    double flutter = 0;  ///< How far a particle sways from its path.
    bool dies_on_contact = false;

    Sprite sprite = Sprite::smoke;
    Vec3 colour{1};
    Spread size{1, 1};                      ///< The side of its square.
    std::vector<double> size_over_life{1};  ///< Factors, evenly spaced from birth to death.
    double stretch =
        1;             ///< Above 1, it is so many times as long as wide, and points where it goes.
    double spin = 0;   ///< The most degrees a second that it turns by, unless it is stretched.
    std::string face;  ///< A camera or node whose rotation it takes. Empty for crossed quads.

    bool operator==(const Emitter&) const = default;
};

/// An emitter, and the air that it looks right in.
struct Preset {
    std::string name;
    Emitter emitter;
    double lift = 0;  ///< Gravity's y, in metres a second squared. What is hot rises.
    double drag = 0;
    double bounce = 0;
};

/// The first is the default.
const std::vector<Preset>& presets();

/// Chooses the metre, gravity, drag and bounce, where they are empty.
void fill_defaults(const Preset& preset, double model_metre, Emitter& emitter,
                   Environment& environment);

}  // namespace rigmill::particles
