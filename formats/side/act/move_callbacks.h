#pragma once

#include <span>
#include <string>
#include <vector>

#include "formats/syntax/ini/profile.h"
#include "lib/scene/clip.h"

// Keeps a .CBD file in step with its model. Its callbacks go into the clips as events, any edit
// moves them, and they come out again with their new ticks. The functions that return a string
// return the new file's bytes, in which comments, other sections and a game's own keys are as they
// were.
namespace rigmill::act {

/// Adds the callbacks of that section to the clip's events.
void lend_callbacks(const ini::Document& document, const ini::Section& section, Clip& clip);

struct MovedCallback {
    Index number = 0;  ///< In its old section.
    double tick = 0;
};

/// Takes the events that were lent out of the clip, in the order of their numbers.
std::vector<MovedCallback> take_back_callbacks(Clip& clip);

/// The callbacks of a clip after an edit. Names are in UTF-8.
struct MovedClip {
    std::string name;
    std::string old_section;
    std::vector<MovedCallback> callbacks;
};

/// Gives each piece that has callbacks a section, with copies from the section `source`.
std::string split_callbacks(const ini::Document& document, const std::string& source,
                            std::span<const MovedClip> pieces, bool keep_source,
                            Diagnostics& diagnostics);

/// Changes ticks in place, and the headings of clips that have a new name.
std::string retime_callbacks(const ini::Document& document, std::span<const MovedClip> clips);

}  // namespace rigmill::act
