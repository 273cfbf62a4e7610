#pragma once

#include <map>
#include <span>
#include <vector>

#include "formats/syntax/ini/profile.h"
#include "lib/action/actions.h"

// .ACT and .CBD files as the game loads them: a mistake silently becomes a default. To hear of the
// mistakes, see formats/lint.
namespace rigmill::act {

/// Throws an Error where the game's loader fails.
std::vector<action::Action> read_actions(const ini::Document& document);

/// Includes the callbacks that the game goes on to drop, unless they have no keys at all.
std::vector<action::SetCallbacks> read_callbacks(const ini::Document& document);

/// The keys of each counted callback in a section, by its number.
std::map<Index, std::vector<const ini::Line*>> callback_keys(const ini::Section& section);

/// One callback, given its number and its entry in callback_keys.
action::Callback read_callback(const ini::Document& document, const ini::Section& section, Index i,
                               std::span<const ini::Line* const> keys);

/// Where the game would be left with an uninitialised variable, this gives the default.
double get_real(const ini::Section& section, std::string_view key, double fallback);

}  // namespace rigmill::act
