#pragma once

#include <vector>

#include "lib/anim/collision/shape.h"
#include "lib/physics/turn.h"

// Simple shapes for the parts of a character, fitted to its surface.
namespace rigmill::physics {

/// The part of a model's surface that a node moves more than any other does, in the world. It is
/// summed by area, so that how finely a mesh is divided makes no difference.
struct Flesh {
    double area = 0;
    Vector sum{0};      ///< Of places, times their area.
    Matrix squares{0};  ///< Of the places' outer products, likewise.
    std::vector<Vector> vertices;

    Vector centre() const { return sum / area; }
    void add(const Flesh& other);
};

/// For each node.
struct FleshOfNodes {
    std::vector<Flesh> skin;  ///< What it moves as a bone.
    std::vector<Flesh> held;  ///< What it moves by holding the mesh, such as a helmet or a gun.
};

FleshOfNodes flesh_in(const Scene& scene, const Pose& pose, Index left_out_mesh = no_index);

/// A box, turned any way.
struct Block {
    Vector centre{0};
    Turn turn = no_turn;
    Vector half{0};  ///< Of each side, the longest first.
};

/// The box over which flesh that has an area is spread. Spikes and straps stick out of it.
Block block_of(const Flesh& flesh, double least_half);

/// One to three capsules side by side that fill a block, in the world.
std::vector<Shape> capsules_in(const Block& block);

/// The vertices that stick out furthest, each in some direction: what would touch a floor.
std::vector<Vector> outermost(const std::vector<Vector>& vertices, const Block& block);

/// One of the vertices in each cube of a grid.
std::vector<Vector> thinned(const std::vector<Vector>& vertices, double spacing);

}  // namespace rigmill::physics
