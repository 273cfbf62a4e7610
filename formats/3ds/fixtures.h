#pragma once

#include "formats/3ds/aim.h"
#include "formats/3ds/document.h"
#include "lib/scene/finite_numbers.h"

// Cameras and lights, without their names and nodes.
namespace rigmill::tds {

Camera read_camera(const Chunk& chunk, const FiniteNumbers& finite);
Light read_light(const Chunk& chunk, const FiniteNumbers& finite);

/// Of a camera or light chunk. A light without a cone has only a position.
Aim read_aim(const Chunk& chunk, const FiniteNumbers& finite);

/// In degrees, across a picture of 4 to 3.
float horizontal_field_of_view(const Camera& camera);

Chunk camera_chunk(const Camera& camera, const Aim& aim);

/// Any but a point light becomes a spotlight.
Chunk light_chunk(const Light& light, const Aim& aim);

}  // namespace rigmill::tds
