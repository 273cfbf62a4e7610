#include "formats/side/act/move_callbacks.h"

#include <algorithm>
#include <map>
#include <set>

#include <fmt/core.h>

#include "formats/side/act/read.h"
#include "formats/side/act/vocabulary.h"
#include "formats/side/act/write.h"
#include "lib/core/text.h"

namespace rigmill::act {
namespace {

/// The last datum of an event that was lent has the callback's number. No model has this key, as
/// it is not UTF-8.
constexpr std::string_view lent_number_key = "\xFF number";

/// The number in a value, without the quotes or comment around it.
std::string_view number_in(const ini::Line& line) {
    const std::string_view text = trim(ini::unquoted(line.value));
    const auto scanned = ini::scan_number(text);
    return text.substr(0, scanned ? text.size() - scanned->rest.size() : text.size());
}

/// The first of the comment lines that stand directly above a line, or the line itself.
const ini::Line* with_comments(const ini::Line* line) {
    while (line[-1].kind == ini::Line::Kind::comment) --line;
    return line;
}

std::string_view whole_line(const ini::Line& line) {
    return {line.text.data(), line.text.size() + line.end.size()};
}

class SectionSplit {
public:
    SectionSplit(const ini::Document& document, const ini::Section& section)
        : document_(document), section_(section), callbacks_(callback_keys(section)) {}

    /// Empty if the piece has no callbacks.
    std::string section_for(const MovedClip& piece) const {
        std::string keys;
        Index count = 0;
        for (const MovedCallback& callback : piece.callbacks) keys += copy_of(callback, count++);
        if (count == 0) return "";
        return fmt::format("[{1}]{0}{2} = {3}{0}{4}", document_.line_end(),
                           document_.encode(piece.name), key::callback_count, count, keys);
    }

    /// Edits that remove the section, but for comments that belong to no callback.
    std::vector<ini::Edit> removal(Diagnostics& diagnostics) const {
        std::vector<ini::Edit> edits;
        for (const ini::Line& line : own_lines())
            if (line.kind != ini::Line::Kind::comment) edits.push_back({whole_line(line), ""});
        std::size_t unread =
            std::ranges::count(own_lines(), ini::Line::Kind::entry, &ini::Line::kind);
        if (section_.find(key::callback_count) != nullptr) --unread;
        for (const auto& [number, keys] : callbacks_) {
            unread -= keys.size();
            for (const ini::Line* key : keys)
                for (const ini::Line* line = with_comments(key); line != key; ++line)
                    edits.push_back({whole_line(*line), ""});
        }
        if (unread > 0)
            diagnostics.warn(
                "dropped", at_line(own_lines().front().number),
                fmt::format("dropped {} that the game never reads", counted(unread, "key")));
        return edits;
    }

    /// Without the blank lines and comments that lead up to the next heading.
    std::span<const ini::Line> own_lines() const {
        std::span<const ini::Line> lines = section_.lines();
        while (lines.back().kind <= ini::Line::Kind::comment) lines = lines.first(lines.size() - 1);
        return lines;
    }

private:
    std::string copy_of(const MovedCallback& callback, Index number) const {
        const double tick = callback.tick;
        const std::string_view end = document_.line_end();
        const ini::Line* ticks = section_.find(spell(key::ticks, callback.number));
        const std::size_t old_prefix = spell(key::callback, callback.number).size();
        std::string text;
        if (ticks == nullptr)
            text = fmt::format("{} = {}{}", spell(key::ticks, number), real_text(tick), end);
        for (const ini::Line* line : callbacks_.at(callback.number)) {
            for (const ini::Line* comment = with_comments(line); comment != line; ++comment)
                text.append(comment->text).append(end);
            const std::size_t name_start = line->name.data() - line->text.data();
            std::string copy(line->text);
            if (line == ticks)
                copy.replace(number_in(*line).data() - line->text.data(), number_in(*line).size(),
                             real_text(tick));
            text.append(copy.replace(name_start, old_prefix, spell(key::callback, number)))
                .append(end);
        }
        return text;
    }

    const ini::Document& document_;
    const ini::Section& section_;
    std::map<Index, std::vector<const ini::Line*>> callbacks_;
};

}  // namespace

void lend_callbacks(const ini::Document& document, const ini::Section& section, Clip& clip) {
    for (const auto& [number, keys] : callback_keys(section))
        clip.events.emplace_back(action::to_event(read_callback(document, section, number, keys)))
            .data.emplace_back(lent_number_key, std::to_string(number));
    std::ranges::stable_sort(clip.events, {}, &ClipEvent::tick);
}

std::vector<MovedCallback> take_back_callbacks(Clip& clip) {
    const auto is_lent = [](const ClipEvent& event) {
        return !event.data.empty() && event.data.back().first == lent_number_key;
    };
    std::vector<MovedCallback> callbacks;
    for (const ClipEvent& event : clip.events)
        if (is_lent(event))
            callbacks.push_back(
                {static_cast<Index>(std::stoul(event.data.back().second)), event.tick});
    std::erase_if(clip.events, is_lent);
    std::ranges::sort(callbacks, {}, &MovedCallback::number);
    return callbacks;
}

std::string split_callbacks(const ini::Document& document, const std::string& source,
                            std::span<const MovedClip> pieces, bool keep_source,
                            Diagnostics& diagnostics) {
    const ini::Profile profile(document);
    const ini::Section& section = profile.section(source);
    if (section.lines().empty()) {
        diagnostics.warn("no-callbacks", {},
                         fmt::format("there is no section [{}], so no callback has moved", source));
        return document.write();
    }
    const SectionSplit split(document, section);
    const ini::Line& last = split.own_lines().back();
    std::string added(keep_source && last.end.empty() ? document.line_end() : "");
    for (const MovedClip& piece : pieces) {
        const std::string text = split.section_for(piece);
        if (text.empty()) continue;
        const ini::Section& taken = profile.section(piece.name);
        if (!taken.lines().empty() && (keep_source || &taken != &section))
            throw Error(
                "duplicate-key", at_line(taken.lines().front().number),
                fmt::format("there is already a section for the new clip '{}'", piece.name));
        if (keep_source || !added.empty()) added += document.line_end();
        added += text;
    }
    std::vector<ini::Edit> edits =
        keep_source ? std::vector<ini::Edit>() : split.removal(diagnostics);
    edits.push_back({whole_line(last).substr(whole_line(last).size()), std::move(added)});
    return document.write(std::move(edits));
}

std::string retime_callbacks(const ini::Document& document, std::span<const MovedClip> clips) {
    const ini::Profile profile(document);
    std::vector<ini::Edit> edits;
    std::set<const ini::Section*> edited;
    for (const MovedClip& clip : clips) {
        const ini::Section& section = profile.section(clip.old_section);
        // Two clips may have one name, and then the first has the section.
        if (section.lines().empty() || !edited.insert(&section).second) continue;
        if (profile.section(clip.name).lines().empty())
            edits.push_back({section.lines().front().name, document.encode(clip.name)});
        for (const MovedCallback& callback : clip.callbacks) {
            const std::string name = spell(key::ticks, callback.number);
            if (callback.tick != std::max(get_real(section, name, 0), 0.0))
                edits.push_back({number_in(*section.find(name)), real_text(callback.tick)});
        }
    }
    return document.write(std::move(edits));
}

}  // namespace rigmill::act
