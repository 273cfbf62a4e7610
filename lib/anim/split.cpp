#include "lib/anim/split.h"

#include <algorithm>
#include <cmath>
#include <set>
#include <utility>

#include <fmt/core.h>

#include "lib/anim/choose_clip.h"
#include "lib/anim/cut.h"
#include "lib/anim/deform.h"
#include "lib/anim/frames.h"
#include "lib/anim/loops.h"
#include "lib/core/names.h"
#include "lib/core/text.h"
#include "lib/scene/hierarchy.h"
#include "lib/scene/steps.h"

namespace rigmill {
namespace {

/// Turns the numbers of ranges into ticks of the source.
class RangeLocator {
public:
    RangeLocator(const Clip& source, std::span<const Range> ranges, const SplitOptions& options)
        : options_(options),
          end_(last_tick(source)),
          rate_(tick_rate_given_fps(source, fps_for(ranges.front()))),
          evident_frame_(evident_frame_length(source).value_or(0)),
          rate_is_a_guess_(has_unlabelled_frame_numbers(source) && fps_for(ranges.front()) == 0) {}

    double rate() const { return rate_; }

    Cut locate(const Range& range, Diagnostics& diagnostics) const {
        const double fps = fps_for(range);
        Cut cut{.frame_length = fps > 0 ? rate_ / fps : evident_frame_, .reversed = range.reversed};
        const RangeUnit unit = range.unit.value_or(options_.unit);
        if (cut.frame_length == 0 && unit == RangeUnit::frames)
            throw Error("unknown-frame-rate", {}, "the keys do not show how long a frame is",
                        "give --fps, or count in --unit ticks or --unit seconds");
        cut.first_tick = tick_of(range.first, unit, cut.frame_length);
        const bool ends_later = range.has_counted_end && unit != RangeUnit::frames;
        cut.last_tick = std::isinf(range.last)
                            ? std::max(end_, cut.first_tick)
                            : tick_of(range.last + (ends_later ? 1 : 0), unit, cut.frame_length);

        if (cut.first_tick > cut.last_tick) {
            if (!options_.allow_reversed)
                throw Error("bad-range", range.where, describe(range) + " ends before it starts",
                            "--allow-reversed makes such a range play backwards");
            std::swap(cut.first_tick, cut.last_tick);
            cut.reversed = !cut.reversed;
        }
        if (cut.first_tick >= 0 && cut.last_tick <= end_) return cut;

        const std::string extent = extent_in(unit, cut.frame_length);
        if (cut.first_tick > end_ || cut.last_tick < 0)
            throw Error(
                "bad-range", range.where,
                fmt::format("{} lies outside the clip, which has {}", describe(range), extent),
                rate_is_a_guess_ ? "the file has no tick rate; --source-tps gives it one"
                                 : "see --fps, --unit and --first-frame");
        diagnostics.warn(
            "range-clamped", range.where,
            fmt::format("{} is cut to fit the clip, which has {}", describe(range), extent));
        cut.first_tick = std::max(cut.first_tick, 0.0);
        cut.last_tick = std::min(cut.last_tick, end_);
        return cut;
    }

private:
    double fps_for(const Range& range) const {
        return options_.fps > 0 ? options_.fps : range.timeline_fps;
    }

    double tick_of(double number, RangeUnit unit, double frame_length) const {
        const double tick = unit == RangeUnit::ticks ? number
                            : unit == RangeUnit::seconds
                                ? number * rate_
                                : (number - options_.first_frame) * frame_length;
        // Exporters round too. But where a tick is long, a cut may fall between two.
        const double negligible = rate_is_a_guess_ ? 0 : std::min(0.0005 * rate_, 0.5);
        if (tick > end_ && tick - end_ < 2 * negligible) return end_;
        return std::abs(tick - std::round(tick)) <= negligible ? std::round(tick) : tick;
    }

    std::string extent_in(RangeUnit unit, double frame_length) const {
        if (unit == RangeUnit::ticks) return fmt::format("ticks 0 to {:.10g}", end_);
        if (unit == RangeUnit::seconds) return fmt::format("{:.6g} seconds", end_ / rate_);
        return fmt::format("frames {:.8g} to {:.8g}", options_.first_frame,
                           options_.first_frame + end_ / frame_length);
    }

    static std::string describe(const Range& range) {
        return fmt::format("the range '{}' ({:.10g} to {})", range.name, range.first,
                           std::isinf(range.last) ? "the end" : fmt::format("{:.10g}", range.last));
    }

    const SplitOptions& options_;
    double end_;
    double rate_;
    double evident_frame_;
    bool rate_is_a_guess_;
};

/// Fractions of frames are rare. If they would also fit the clip as seconds, they probably are.
void warn_of_seconds_as_frames(std::span<const Range> ranges, double seconds,
                               Diagnostics& diagnostics) {
    const auto is_fractional = [](const Range& range) {
        return !range.unit &&
               (range.first != std::floor(range.first) || range.last != std::floor(range.last));
    };
    const auto fits = [&](const Range& range) { return range.last <= seconds + 1; };
    const auto fractional = std::ranges::find_if(ranges, is_fractional);
    if (fractional == ranges.end() || !std::ranges::all_of(ranges, fits)) return;
    diagnostics.warn(
        "doubtful-range", fractional->where,
        fmt::format("the range '{}' is read as frames, but looks like seconds", fractional->name),
        "--unit seconds reads it so");
}

std::string legal_name(const Range& range, std::size_t position, UniqueNames& names,
                       Diagnostics& diagnostics) {
    std::string wanted = to_word(range.name);
    if (wanted.empty()) wanted = fmt::format("clip{}", position + 1);
    std::string name = names.claim(wanted);
    if (name != wanted)
        diagnostics.note(
            "renamed", range.where,
            fmt::format("there is a clip '{}' already, so this one is '{}'", wanted, name));
    return name;
}

/// The events of a clip go to the ranges that they lie in.
class EventShares {
public:
    explicit EventShares(std::span<const Cut> cuts) : cuts_(cuts) {
        for (const Cut& cut : cuts) starts_.insert(cut.first_tick);
    }

    /// Where one range ends and another starts, an event belongs to the later.
    void leave_end_to_next(const Cut& cut, Clip& piece) const {
        const double end = cut.last_tick - cut.first_tick;
        if (end > 0 && starts_.contains(cut.last_tick))
            std::erase_if(piece.events, [&](const ClipEvent& event) { return event.tick == end; });
    }

    void warn_of_the_rest(const Clip& source, Diagnostics& diagnostics) const {
        std::vector<const ClipEvent*> lost;
        for (const ClipEvent& event : source.events) {
            const auto holds_it = [&](const Cut& cut) {
                return cut.first_tick <= event.tick && event.tick <= cut.last_tick;
            };
            if (std::ranges::none_of(cuts_, holds_it)) lost.push_back(&event);
        }
        if (lost.empty()) return;
        diagnostics.warn("dropped", {},
                         fmt::format("dropped {} in no range, starting with '{}' at tick {:.10g}",
                                     counted(lost.size(), "event"), printable(lost.front()->name),
                                     lost.front()->tick));
    }

private:
    std::span<const Cut> cuts_;
    std::set<double> starts_;
};

/// Gives a piece of the source, whose ticks turned out to run at `rate`, what its range asks for.
/// `root` is the node that the options name, if any.
void finish_piece(const Scene& scene, Clip& clip, const Range& range, double rate,
                  const SplitOptions& options, Index root, float size, Cut& cut) {
    clip.playback = range.playback;
    clip.ticks_per_frame = cut.frame_length;
    const double own_rate = range.playback_fps > 0 && cut.frame_length > 0
                                ? range.playback_fps * cut.frame_length
                                : rate;
    if (own_rate != clip.ticks_per_second) {
        set_tick_rate(clip, own_rate);
        clip.rate_is_assumed = false;
    }

    if (cut.reversed) reverse_clip(clip);
    if (root == no_index && options.in_place) root = find_travelling_root(scene, clip);
    if (root != no_index) cut.travel_removed = remove_root_motion(scene, clip, root);
    if (options.close_loops || range.close_loop) {
        const double frame = cut.frame_length > 0 ? cut.frame_length : std::ceil(rate / 30);
        cut.loop_closed = close_loop(scene, clip, frame, size);
        clip.playback = Playback::loop;
    }
}

}  // namespace

SplitResult split_clip(Scene& scene, std::span<const Range> ranges, const SplitOptions& options,
                       Diagnostics& diagnostics) {
    if (ranges.empty()) throw Error("bad-range", {}, "there is no range to cut");
    const Index source_index = choose_clip(scene, options.clip);
    Clip& source = scene.clips[source_index];
    const RangeLocator locator(source, ranges, options);
    if (options.unit == RangeUnit::frames)
        warn_of_seconds_as_frames(ranges, last_tick(source) / locator.rate(), diagnostics);
    const bool closes = options.close_loops || std::ranges::any_of(ranges, &Range::close_loop);
    const float size = closes ? model_size(scene) : 0;

    UniqueNames names;
    for (const Clip& clip : scene.clips)
        if (&clip != &source || options.keep_source) names.claim(clip.name);

    SplitResult result{source.name, locator.rate()};
    const Index first_new = source_index + (options.keep_source ? 1 : 0);
    std::vector<std::string> new_names;
    for (const Range& range : ranges) {
        result.cuts.emplace_back(locator.locate(range, diagnostics)).clip =
            first_new + count_of(new_names);
        new_names.push_back(legal_name(range, new_names.size(), names, diagnostics));
    }
    const Index root = options.root.empty() ? no_index : find_node(scene, options.root);
    const EventShares events(result.cuts);
    if (!options.keep_source) events.warn_of_the_rest(source, diagnostics);
    const bool rate_was_learnt = locator.rate() != source.ticks_per_second;

    // Nothing is refused from here on, so the source can give up its keys.
    const ClipCutter cutter(options.keep_source ? Clip(source) : std::exchange(source, {}));
    std::vector<Clip> clips;
    clips.reserve(ranges.size());
    for (std::size_t i = 0; i < ranges.size(); ++i) {
        Cut& cut = result.cuts[i];
        Clip& clip = clips.emplace_back(cutter.cut(cut.first_tick, cut.last_tick));
        clip.name = new_names[i];
        events.leave_end_to_next(cut, clip);
        finish_piece(scene, clip, ranges[i], locator.rate(), options, root, size, cut);
    }

    // Clips that shared the source's assumed rate share what it turned out to be.
    for (Clip& clip : scene.clips) {
        if (!rate_was_learnt || !clip.rate_is_assumed) continue;
        set_tick_rate(clip, locator.rate());
        clip.rate_is_assumed = false;
    }
    if (!options.keep_source) scene.clips.erase(scene.clips.begin() + source_index);
    scene.clips.insert(scene.clips.begin() + first_new, std::make_move_iterator(clips.begin()),
                       std::make_move_iterator(clips.end()));
    return result;
}

}  // namespace rigmill
