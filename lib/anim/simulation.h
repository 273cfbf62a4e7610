#pragma once

#include <functional>

#include "lib/scene/scene.h"

// What the bakers of rag dolls, cloth, soft bodies and particles share beside their Environment.
namespace rigmill {

/// Is told what fraction of a long job is done. May be empty.
using Progress = std::function<void(double fraction)>;

/// How many frames follow the one at time 0, if they are spread evenly over `seconds` at about
/// `fps`. At least 1. It is a double so that it can be checked against a limit first.
double frame_count(double seconds, double fps);

/// A guess at how many units make a metre: the model is taken to be 1.8 m along its longest side.
/// 1 if it has no extent.
double metre_of(const Scene& scene);

}  // namespace rigmill
