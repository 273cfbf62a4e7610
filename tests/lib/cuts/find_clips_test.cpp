#include "lib/cuts/find_clips.h"

#include <algorithm>
#include <cmath>
#include <numbers>

#include <glm/gtc/quaternion.hpp>

#include "formats/side/ranges/read.h"
#include "lib/anim/join.h"
#include "lib/core/text.h"
#include "tests/support/rigs.h"
#include "tests/support/test.h"

namespace rigmill::test {
namespace {

using FrameSpans = std::vector<std::pair<std::size_t, std::size_t>>;

FrameSpans spans_of(const std::vector<cuts::FoundClip>& clips) {
    FrameSpans spans;
    spans.reserve(clips.size());
    for (const cuts::FoundClip& clip : clips) spans.emplace_back(clip.first, clip.last);
    return spans;
}

FrameSpans spans_of(const std::vector<Range>& ranges) {
    FrameSpans spans;
    spans.reserve(ranges.size());
    for (const Range& range : ranges)
        spans.emplace_back(static_cast<std::size_t>(range.first),
                           static_cast<std::size_t>(range.last));
    return spans;
}

/// Every node swings about an axis of its own, through so many `cycles`. It starts at rest, or
/// else in a pose of this clip's own.
Clip swinging_clip(const Scene& scene, Random& random, int frames, float cycles, bool from_rest) {
    Clip clip{.ticks_per_frame = 1};
    for (Index node = 0; node < count_of(scene.nodes); ++node) {
        const Vec3 axis = random_rotation(random) * Vec3(0, 0, 1);
        const Quat start =
            from_rest ? to_srt(scene.nodes[node].rest).rotation : random_rotation(random);
        Track& track = clip.tracks.emplace_back(Track{scene.nodes[node].name, node});
        for (int frame = 0; frame < frames; ++frame) {
            const float phase = 2 * std::numbers::pi_v<float> * cycles * static_cast<float>(frame) /
                                static_cast<float>(frames - 1);
            track.rotation.push_back({static_cast<double>(frame),
                                      start * glm::angleAxis(0.2f * (1 - std::cos(phase)), axis)});
        }
    }
    return clip;
}

/// A cycle, half of one and another cycle, on one timeline. Returns where they are.
FrameSpans give_three_swings(Scene& scene, std::uint64_t seed, double gap = 0) {
    Random random(seed);
    scene.clips = {swinging_clip(scene, random, 20, 1, false),
                   swinging_clip(scene, random, 13, 0.5f, false),
                   swinging_clip(scene, random, 31, 1, false)};
    Diagnostics diagnostics;
    return spans_of(join_into_timeline(scene, {.gap = gap}, diagnostics));
}

std::vector<cuts::FoundClip> clips_found_in(const Scene& scene) {
    return cuts::find_clips(scene, scene.clips.at(0), 1);
}

struct CutScore {
    double real = 0;
    double proposed = 0;
    double found = 0;

    /// A real cut is found if a clip starts within a frame of it. Ranges that lie within others
    /// make no cut, and frames beyond the list are not judged, as nobody says what they hold.
    void add(const Scene& timeline, FrameSpans listed) {
        std::ranges::sort(listed);
        std::vector<std::size_t> starts;
        for (const cuts::FoundClip& clip : clips_found_in(timeline))
            if (clip.first > listed.front().first + 1 && clip.first < listed.back().second)
                starts.push_back(clip.first);
        proposed += static_cast<double>(starts.size());

        std::size_t end = listed.front().second;
        for (const auto& span : listed) {
            if (span.first > end) {
                const auto match = std::ranges::find_if(starts, [&](std::size_t start) {
                    return end <= start && start <= span.first + 1;
                });
                ++real;
                if (match != starts.end()) {
                    ++found;
                    starts.erase(match);
                }
            }
            end = std::max(end, span.second);
        }
    }

    void add_with_list(const Path& model, const std::string& list) {
        Diagnostics diagnostics;
        const ranges::RangeList read =
            ranges::read_range_list(list, 1252, ranges::PlayerPart::whole, diagnostics);
        add(load(model, {.whole_timeline = true}), spans_of(read.ranges));
    }

    void add_with_named_frames(const Path& model) {
        FrameSpans listed;
        for (const Clip& clip : load(model).clips) {
            const Channel<MorphWeights>& keys = clip.morph_tracks.at(0).weights;
            listed.emplace_back(keys.front().value.at(0).target, keys.back().value.at(0).target);
        }
        if (!listed.empty()) add(load(model, {.whole_timeline = true}), listed);
    }
};

std::string slots_of_entity(const std::string& entity) {
    std::string slots;
    for (const std::string_view line : split_lines(entity))
        if (line.size() > 4 && line.starts_with("anim") && is_digit(line[4]))
            slots += std::string(line) + '\n';
    return slots;
}

}  // namespace

TEST_CASE("jumps part the clips of a skeleton, of its bare joints and of vertex frames alike") {
    for (std::uint64_t seed = 1; seed <= 4; ++seed) {
        CAPTURE(seed);
        Scene scene = random_rig(seed);
        const FrameSpans real = give_three_swings(scene, seed);
        const std::vector<cuts::FoundClip> found = clips_found_in(scene);
        REQUIRE(spans_of(found) == real);
        CHECK((found[0].loops && !found[1].loops && found[2].loops));
        CHECK(found[1].cue == cuts::Cue::jump);
        CHECK(found[1].certainty > 0.9f);

        Scene frames{.nodes = {{.meshes = {0}}},
                     .meshes = {{.positions = positions_at_rest(scene)}}};
        MorphTrack& track = frames.clips.emplace_back().morph_tracks.emplace_back(MorphTrack{0});
        for (Index frame = 0; frame <= real.back().second; ++frame) {
            frames.meshes[0].targets.push_back({.positions = positions_at(scene, 0, frame / 30.0)});
            track.weights.push_back({static_cast<double>(frame), {{frame}}});
        }
        CHECK(spans_of(clips_found_in(frames)) == real);

        scene.meshes.clear();
        for (Node& node : scene.nodes) node.meshes.clear();
        CHECK(spans_of(clips_found_in(scene)) == real);
    }
}

TEST_CASE("a held pose parts clips that meet without a jump, and is in neither") {
    Scene scene = random_rig(5);
    Random random(5);
    scene.clips = {swinging_clip(scene, random, 20, 1, true),
                   swinging_clip(scene, random, 25, 1, true)};
    Diagnostics diagnostics;
    const FrameSpans real = spans_of(join_into_timeline(scene, {.gap = 8}, diagnostics));
    const std::vector<cuts::FoundClip> found = clips_found_in(scene);
    REQUIRE(spans_of(found) == real);
    CHECK(found[1].cue == cuts::Cue::held_pose);
}

TEST_CASE("a gap in the keys parts clips, and a bind pose at the start is in none") {
    Scene scene = random_rig(6);
    give_three_swings(scene, 6);
    for (Track& track : scene.clips[0].tracks) {
        for (Key<Quat>& key : track.rotation) key.tick += key.tick < 20 ? 1 : 11;
        track.rotation.insert(track.rotation.begin(), {0, Quat(1, 0, 0, 0)});
    }
    const std::vector<cuts::FoundClip> found = clips_found_in(scene);
    REQUIRE(spans_of(found) == FrameSpans{{1, 20}, {31, 43}, {44, 74}});
    CHECK(found[1].cue == cuts::Cue::gap_in_keys);
}

TEST_CASE("a timeline that is very short, still or one steady turn is one clip") {
    Scene scene = random_rig(7);
    for (const double last : {0, 1, 2, 5, 150}) {
        for (const float angle : {0.0f, 3.0f}) {
            Track track{scene.nodes[0].name, 0};
            track.rotation = {{0, Quat(1, 0, 0, 0)}};
            if (last > 0) track.rotation.push_back({last, glm::angleAxis(angle, Vec3(0, 1, 0))});
            scene.clips = {{.tracks = {track}}};
            CHECK(spans_of(clips_found_in(scene)) ==
                  FrameSpans{{0, static_cast<std::size_t>(last)}});
        }
    }
    CHECK(error_of([&] { cuts::find_clips(scene, scene.clips[0], 1e-9); }).rule == "limit");
    scene.clips[0].tracks[0].node = no_index;
    CHECK(error_of([&] { clips_found_in(scene); }).rule == "no-animation");
}

TEST_CASE("the motion alone shows the cuts of the corpus's characters" * needs_corpus()) {
    CutScore score;
    const Path characters = shared_path("games/fpsc/entitybank/scifi/characters");
    score.add_with_list(characters / "AI.X",
                        slots_of_entity(read_bytes(characters / "AI (Pistol).fpe")));
    for (const char* name : {"ms3d/Woman4/Woman4.ms3d", "x/mobs_sheep/mobs_sheep.x",
                             "x/mobs_sand_monster/mobs_sand_monster.x"})
        score.add_with_list(corpus_path(name),
                            read_bytes(corpus_path(name).replace_filename("ranges.txt")));
    for (const Path& model : corpus_files({"md2"})) score.add_with_named_frames(model);
    for (const char* name : {"md3/shek/lower.md3", "md3/shek/upper.MD3"})
        score.add_with_named_frames(corpus_path(name));
    MESSAGE(score.found, " of ", score.real, " cuts found, among ", score.proposed, " proposed");
    CHECK(score.real > 140);
    CHECK(score.found >= 0.85 * score.real);
    CHECK(score.found >= 0.85 * score.proposed);

    CutScore ninja;
    ninja.add_with_list(corpus_path("ms3d/ninja/ninja.ms3d"),
                        read_bytes(corpus_path("ms3d/ninja/ninja animation ranges.txt")));
    MESSAGE("ninja: ", ninja.found, " of ", ninja.real, ", among ", ninja.proposed);
    CHECK(ninja.found >= 0.75 * ninja.real);
    CHECK(ninja.found >= 0.75 * ninja.proposed);
}

}  // namespace rigmill::test
