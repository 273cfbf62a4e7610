#pragma once

#include <vector>

#include "cli/lint/known_sets.h"
#include "cli/lint/outline.h"
#include "lib/action/actions.h"

namespace rigmill::lint {

/// An action as its author meant it, and where its parts are.
struct CheckedAction {
    struct Spots {
        Spot group;
        Spot time_source;
    };

    action::Action action;
    std::string label;         ///< For messages: "'Walk'", or "[Action3]" if it has no name.
    Spot name;                 ///< Or its heading.
    std::vector<Spots> spots;  ///< For each definition.
    bool is_whole = true;      ///< False if a finding leaves in doubt which groups it names.
};

/// Every rule for an .ACT file. `sets` may be null.
void check_act(IniReport& report, const KnownSets* sets);

/// The rules for one [ActionK] section.
CheckedAction check_action(IniReport& report, const Block& block, const KnownSets* sets);

/// The rules that need all the actions.
void check_transitions(IniReport& report, const std::vector<CheckedAction>& actions);

/// Every rule for a .CBD file. `sets` may be null.
void check_cbd(IniReport& report, const KnownSets* sets);

/// Whether Windows reads the file as it is saved.
void check_encoding(IniReport& report);

}  // namespace rigmill::lint
