#pragma once

#include <memory>

#include "lib/scene/axes.h"

namespace rigmill {

/// A source document with places that the scene does not model, such as routes. When the scene is
/// scaled or given other axes, its document is replaced by one in which those have moved alike.
struct MovableDocument : SourceDocument {
    /// Null if it has nothing to move. The origins of the scene's parts hold for the result too.
    virtual std::shared_ptr<const SourceDocument> moved(float scale, const AxisMap& axes) const = 0;
};

}  // namespace rigmill
