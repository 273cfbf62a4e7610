#pragma once

#include <span>

#include "lib/action/actions.h"

namespace rigmill::action {

struct Transition {
    Index from = no_index;  ///< None when nothing was playing.
    Index to = no_index;
    std::size_t tracks = 0;
};

/// The change from one action, fully faded in, to another that needs the most tracks. Changes in
/// quick succession, and groups left playing by earlier actions, can need more.
Transition busiest_transition(std::span<const Action> actions);

}  // namespace rigmill::action
