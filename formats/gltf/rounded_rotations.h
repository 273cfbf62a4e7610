#pragma once

#include "formats/gltf/still_channels.h"
#include "formats/gltf/storage.h"

namespace rigmill::gltf {

/// In a compact file, a rotation that changes has 16 bits for each of its numbers.
Storage storage_of(const Curve& curve, NodePath path, const WriteOptions& options);

/// Notes how far that turns a node, and how far it moves the model at worst, where and when.
void report_rounded_rotations(const WriteJob& job, const ClipCurves& clips);

}  // namespace rigmill::gltf
