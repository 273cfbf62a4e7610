// Written against release 0.1.0, as a user's program would be. If this fails, mend the library:
// never change the test. A later release adds files of its own beside it.
#include <array>
#include <initializer_list>
#include <string>
#include <utility>
#include <vector>

#include <doctest/doctest.h>
#include <rigmill/rigmill.h>

// Each struct is filled by position and read by name, which pins its members and their order.
namespace released_structs {

using namespace rigmill;
using namespace rigmill::action;

using Indices = std::vector<Index>;
using Texts = std::vector<std::string>;
using TextPairs = std::vector<std::pair<std::string, std::string>>;

template <class Enum>
bool count_from_zero(std::initializer_list<Enum> values) {
    int expected = 0;
    for (const Enum value : values)
        if (static_cast<int>(value) != expected++) return false;
    return true;
}

TEST_CASE("0.1.0: the members of nodes, cameras and lights") {
    const Srt srt{Vec3(2), Quat(0, 1, 0, 0), Vec3(3)};
    CHECK(srt.scale == Vec3(2));
    CHECK(srt.rotation == Quat(0, 1, 0, 0));
    CHECK(srt.translation == Vec3(3));

    const Node node{"n", 1, Transform(srt), Indices{2}, 3};
    CHECK(node.name == "n");
    CHECK(node.parent == 1);
    CHECK(node.rest == Transform(srt));
    CHECK(node.meshes == Indices{2});
    CHECK(node.origin == 3);

    const Camera camera{"c", 1, 2, 3, 4};
    CHECK(camera.name == "c");
    CHECK(camera.node == 1);
    CHECK(camera.field_of_view == 2);
    CHECK(camera.near_clip == 3);
    CHECK(camera.far_clip == 4);

    const Light light{"l", 1, Light::Kind::spot, Vec3(2), 3, 4, 5, 6};
    CHECK(light.name == "l");
    CHECK(light.node == 1);
    CHECK(light.kind == Light::Kind::spot);
    CHECK(light.colour == Vec3(2));
    CHECK(light.intensity == 3);
    CHECK(light.range == 4);
    CHECK(light.inner_cone == 5);
    CHECK(light.outer_cone == 6);

    const MeshInstance instance{1, 2};
    CHECK(instance.node == 1);
    CHECK(instance.mesh == 2);

    const Box box{Vec3(1), Vec3(2)};
    CHECK(box.low == Vec3(1));
    CHECK(box.high == Vec3(2));

    const Pose pose{std::vector{Mat4(1)}, std::vector{Mat4(2)}, std::vector<MorphWeights>(3)};
    CHECK(pose.local == std::vector{Mat4(1)});
    CHECK(pose.world == std::vector{Mat4(2)});
    CHECK(pose.morphs == std::vector<MorphWeights>(3));
}

TEST_CASE("0.1.0: the members of meshes") {
    const Attribute<Vec3> normals{std::vector{Vec3(1)}, Indices{2}};
    CHECK(normals.values == std::vector{Vec3(1)});
    CHECK(normals.indices == Indices{2});

    const VertexData data{VertexData::Usage::binormal, 2, 3, std::vector{4.0f}};
    CHECK(data.usage == VertexData::Usage::binormal);
    CHECK(data.set == 2);
    CHECK(data.width == 3);
    CHECK(data.values == std::vector{4.0f});

    const Bone bone{"b", 1, Mat4(2), Indices{3}, std::vector{4.0f}};
    CHECK(bone.name == "b");
    CHECK(bone.node == 1);
    CHECK(bone.inverse_bind == Mat4(2));
    CHECK(bone.vertices == Indices{3});
    CHECK(bone.weights == std::vector{4.0f});

    const MorphTarget target{"t", std::vector{Vec3(1)}, std::vector{Vec3(2)}};
    CHECK(target.name == "t");
    CHECK(target.positions == std::vector{Vec3(1)});
    CHECK(target.normals == std::vector{Vec3(2)});

    const Mesh mesh{"m",
                    std::vector{Vec3(1)},
                    Indices{2},
                    Indices{3},
                    Indices{4},
                    Indices{5},
                    normals,
                    std::vector<Attribute<Vec2>>(2),
                    Attribute<Vec4>{{Vec4(6)}},
                    std::vector{data},
                    std::vector{bone},
                    std::vector{target},
                    7};
    CHECK(mesh.name == "m");
    CHECK(mesh.positions == std::vector{Vec3(1)});
    CHECK(mesh.corners == Indices{2});
    CHECK(mesh.face_sizes == Indices{3});
    CHECK(mesh.face_materials == Indices{4});
    CHECK(mesh.smoothing_groups == Indices{5});
    CHECK(mesh.normals == normals);
    CHECK(mesh.uv_sets == std::vector<Attribute<Vec2>>(2));
    CHECK(mesh.colours == Attribute<Vec4>{{Vec4(6)}});
    CHECK(mesh.vertex_data == std::vector{data});
    CHECK(mesh.bones == std::vector{bone});
    CHECK(mesh.targets == std::vector{target});
    CHECK(mesh.origin == 7);
}

TEST_CASE("0.1.0: the members of materials") {
    const Texture texture{"n", "f", "e"};
    CHECK(texture.name == "n");
    CHECK(texture.file == "f");
    CHECK(texture.embedded == "e");

    const TextureMap map{TextureMap::Role::bump, 1, 2, Vec2(3), Vec2(4), TextureMap::Wrap::clamp};
    CHECK(map.role == TextureMap::Role::bump);
    CHECK(map.texture == 1);
    CHECK(map.uv_set == 2);
    CHECK(map.scale == Vec2(3));
    CHECK(map.offset == Vec2(4));
    CHECK(map.wrap == TextureMap::Wrap::clamp);

    const Material material{
        "m",  Vec4(2), Vec3(3),          Vec3(4), Vec3(5), 6, Material::Alpha::blend,
        true, false,   std::vector{map}, 7};
    CHECK(material.name == "m");
    CHECK(material.diffuse == Vec4(2));
    CHECK(material.ambient == Vec3(3));
    CHECK(material.specular == Vec3(4));
    CHECK(material.emissive == Vec3(5));
    CHECK(material.shininess == 6);
    CHECK(material.alpha == Material::Alpha::blend);
    CHECK(material.two_sided);
    CHECK_FALSE(material.unlit);
    CHECK(material.maps == std::vector{map});
    CHECK(material.origin == 7);
}

TEST_CASE("0.1.0: the members of clips") {
    const Key<Vec3> key{1, Vec3(2)};
    CHECK(key.tick == 1);
    CHECK(key.value == Vec3(2));

    const Track track{
        "n", 1, Channel<Vec3>{key}, Channel<Quat>(2), Channel<Vec3>(3), Channel<Mat4>(4), 5};
    CHECK(track.node_name == "n");
    CHECK(track.node == 1);
    CHECK(track.scale == Channel<Vec3>{key});
    CHECK(track.rotation == Channel<Quat>(2));
    CHECK(track.translation == Channel<Vec3>(3));
    CHECK(track.matrix == Channel<Mat4>(4));
    CHECK(track.origin == 5);

    const MorphWeight weight{2, 3};
    CHECK(weight.target == 2);
    CHECK(weight.weight == 3);

    const MorphTrack morphs{1, Channel<MorphWeights>{{2, {weight}}}};
    CHECK(morphs.mesh == 1);
    CHECK(morphs.weights == Channel<MorphWeights>{{2, {weight}}});

    const Clip clip{"c", 2, true, 3, Playback::once, std::vector{track}, std::vector{morphs}, 4};
    CHECK(clip.name == "c");
    CHECK(clip.ticks_per_second == 2);
    CHECK(clip.rate_is_assumed);
    CHECK(clip.ticks_per_frame == 3);
    CHECK(clip.playback == Playback::once);
    CHECK(clip.tracks == std::vector{track});
    CHECK(clip.morph_tracks == std::vector{morphs});
    CHECK(clip.origin == 4);
}

TEST_CASE("0.1.0: the members of scenes") {
    const Source source{"f", "e", 932, Texts{"a"}, TextPairs{{"b", "c"}}, Texts{"d"}, nullptr};
    CHECK(source.format == "f");
    CHECK(source.encoding == "e");
    CHECK(source.codepage == 932);
    CHECK(source.files == Texts{"a"});
    CHECK(source.details == TextPairs{{"b", "c"}});
    CHECK(source.unmodelled == Texts{"d"});
    CHECK_FALSE(source.document);

    const Scene scene{std::vector<Node>(1),     std::vector<Mesh>(2),
                      std::vector<Material>(3), std::vector<Texture>(4),
                      std::vector<Camera>(5),   std::vector<Light>(6),
                      std::vector<Clip>(7),     source};
    CHECK(scene.nodes == std::vector<Node>(1));
    CHECK(scene.meshes == std::vector<Mesh>(2));
    CHECK(scene.materials == std::vector<Material>(3));
    CHECK(scene.textures == std::vector<Texture>(4));
    CHECK(scene.cameras == std::vector<Camera>(5));
    CHECK(scene.lights == std::vector<Light>(6));
    CHECK(scene.clips == std::vector<Clip>(7));
    CHECK(scene.source.format == "f");

    const BakedLevel::Tree tree{"t", scene};
    CHECK(tree.name == "t");
    CHECK(tree.scene.clips.size() == 7);

    const BakedLevel level{scene, {tree, tree}};
    CHECK(level.scene.nodes.size() == 1);
    CHECK(level.trees.size() == 2);
}

TEST_CASE("0.1.0: the members of options of files") {
    const Limits limits{1, 2, 3};
    CHECK(limits.max_bytes == 1);
    CHECK(limits.max_depth == 2);
    CHECK(limits.max_elements == 3);

    const ReadOptions read{932, 2, true, false, "s", 3, true, std::vector{Path("p")}, limits};
    CHECK(read.codepage == 932);
    CHECK(read.ticks_per_second == 2);
    CHECK(read.keeps_stated_rate);
    CHECK_FALSE(read.whole_timeline);
    CHECK(read.skin == "s");
    CHECK(read.body == 3);
    CHECK(read.assemble);
    CHECK(read.texture_paths == std::vector{Path("p")});
    CHECK(read.limits.max_depth == 2);

    const WriteOptions write{XEncoding::bzip, 64, 2, true, limits};
    CHECK(write.encoding == XEncoding::bzip);
    CHECK(write.float_bits == 64);
    CHECK(write.fps == 2);
    CHECK(write.copy_textures);
    CHECK(write.limits.max_depth == 2);

    const BakeOptions bake{read, true};
    CHECK(bake.read.body == 3);
    CHECK(bake.split_trees);

    const OutputFile file{Path("p"), "b"};
    CHECK(file.path == Path("p"));
    CHECK(file.bytes == "b");
}

TEST_CASE("0.1.0: the members of diagnostics and comparisons") {
    const Location where{"f", 1, 2, std::size_t{3}};
    CHECK(where.file == "f");
    CHECK(where.line == 1);
    CHECK(where.column == 2);
    CHECK(where.offset == std::size_t{3});

    const Diagnostic diagnostic{"r", Level::note, where, "m", "h", 2};
    CHECK(diagnostic.rule == "r");
    CHECK(diagnostic.level == Level::note);
    CHECK(diagnostic.where == where);
    CHECK(diagnostic.message == "m");
    CHECK(diagnostic.hint == "h");
    CHECK(diagnostic.count == 2);

    const Deviation deviation{1, "n", std::string("c"), 2};
    CHECK(deviation.distance == 1);
    CHECK(deviation.node == "n");
    CHECK(deviation.clip == std::string("c"));
    CHECK(deviation.seconds == 2);

    const Difference difference{"k", "m"};
    CHECK(difference.kind == "k");
    CHECK(difference.message == "m");

    const Comparison comparison{2, deviation, 3, {difference}, {difference, difference}};
    CHECK(comparison.tolerance == 2);
    CHECK(comparison.worst.node == "n");
    CHECK(comparison.poses == 3);
    CHECK(comparison.differences.size() == 1);
    CHECK(comparison.remarks.size() == 2);

    const Drift drift{1, 2, 3};
    CHECK(drift.distance == 1);
    CHECK(drift.node == 2);
    CHECK(drift.seconds == 3);
}

TEST_CASE("0.1.0: the members of options and results of edits") {
    const AxisMap axes{std::array{1, 0, 2}, std::array{1.0f, -1.0f, 1.0f}};
    CHECK(axes.source == std::array{1, 0, 2});
    CHECK(axes.sign == std::array{1.0f, -1.0f, 1.0f});

    const Adjustments adjustments{2, axes, true, false, true};
    CHECK(adjustments.scale == 2);
    CHECK(adjustments.axes == axes);
    CHECK(adjustments.flip_winding);
    CHECK_FALSE(adjustments.flip_normals);
    CHECK(adjustments.flip_v);

    const Range range{"r", 1, 2, RangeUnit::ticks, 3, true, 4, false, Playback::loop, at_line(5)};
    CHECK(range.name == "r");
    CHECK(range.first == 1);
    CHECK(range.last == 2);
    CHECK(range.unit == RangeUnit::ticks);
    CHECK(range.timeline_fps == 3);
    CHECK(range.close_loop);
    CHECK(range.playback_fps == 4);
    CHECK_FALSE(range.reversed);
    CHECK(range.playback == Playback::loop);
    CHECK(range.where == at_line(5));

    const ranges::RangeList list{{range}, "s"};
    CHECK(list.ranges.size() == 1);
    CHECK(list.source_clip == "s");

    const SplitOptions split{"c", RangeUnit::seconds, 1, 2, true, false, true, false, "r"};
    CHECK(split.clip == "c");
    CHECK(split.unit == RangeUnit::seconds);
    CHECK(split.fps == 1);
    CHECK(split.first_frame == 2);
    CHECK(split.keep_source);
    CHECK_FALSE(split.allow_reversed);
    CHECK(split.close_loops);
    CHECK_FALSE(split.in_place);
    CHECK(split.root == "r");

    const Cut cut{1, 2, 3, 4, true, false, Vec3(5)};
    CHECK(cut.clip == 1);
    CHECK(cut.first_tick == 2);
    CHECK(cut.last_tick == 3);
    CHECK(cut.frame_length == 4);
    CHECK(cut.reversed);
    CHECK_FALSE(cut.loop_closed);
    CHECK(cut.travel_removed == Vec3(5));

    const SplitResult result{"s", 2, {cut}};
    CHECK(result.source_name == "s");
    CHECK(result.ticks_per_second == 2);
    CHECK(result.cuts.size() == 1);

    const RetimeOptions retime{2, 3, 4, Limits{5}};
    CHECK(retime.speed == 2);
    CHECK(retime.ticks_per_second == 3);
    CHECK(retime.bake_fps == 4);
    CHECK(retime.limits.max_bytes == 5);

    const ClipArrangement arrangement{TextPairs{{"a", "b"}}, Texts{"c"}, Texts{"d"}, Texts{"e"},
                                      Texts{"f"}};
    CHECK(arrangement.renames == TextPairs{{"a", "b"}});
    CHECK(arrangement.dropped == Texts{"c"});
    CHECK(arrangement.kept == Texts{"d"});
    CHECK(arrangement.order == Texts{"e"});
    CHECK(arrangement.reversed == Texts{"f"});
}

TEST_CASE("0.1.0: the members of actions") {
    const Definition definition{"s", "g", 2, 3, BlendMode::mix_fade_group, 4, TimeMode::match_group,
                                "t"};
    CHECK(definition.set == "s");
    CHECK(definition.group == "g");
    CHECK(definition.weight == 2);
    CHECK(definition.speed == 3);
    CHECK(definition.blend_mode == BlendMode::mix_fade_group);
    CHECK(definition.mix_length == 4);
    CHECK(definition.time_mode == TimeMode::match_group);
    CHECK(definition.time_group == "t");

    const Action walk{"a", std::vector{definition}};
    CHECK(walk.name == "a");
    CHECK(walk.definitions == std::vector{definition});

    const Callback callback{1, "a", PlayMode::random, Texts{"s"}, TextPairs{{"k", "v"}}};
    CHECK(callback.tick == 1);
    CHECK(callback.action == "a");
    CHECK(callback.play_mode == PlayMode::random);
    CHECK(callback.samples == Texts{"s"});
    CHECK(callback.extra == TextPairs{{"k", "v"}});

    const SetCallbacks callbacks{"s", std::vector{callback}};
    CHECK(callbacks.set == "s");
    CHECK(callbacks.callbacks == std::vector{callback});

    const MixerTrack track{nullptr, true, 2, 3, 4, Priority::high};
    CHECK(track.set == nullptr);
    CHECK(track.enabled);
    CHECK(track.weight == 2);
    CHECK(track.speed == 3);
    CHECK(track.position == 4);
    CHECK(track.priority == Priority::high);

    const Event event{Event::Kind::speed, 1, 2, 3, 4, Event::Transition::ease_in_ease_out};
    CHECK(event.kind == Event::Kind::speed);
    CHECK(event.track == 1);
    CHECK(event.value == 2);
    CHECK(event.start == 3);
    CHECK(event.duration == 4);
    CHECK(event.transition == Event::Transition::ease_in_ease_out);

    const FiredCallback fired{1, &callback, 2};
    CHECK(fired.track == 1);
    CHECK(fired.callback == &callback);
    CHECK(fired.position == 2);

    const Layer layer{nullptr, 2, 3, Priority::additive};
    CHECK(layer.clip == nullptr);
    CHECK(layer.tick == 2);
    CHECK(layer.weight == 3);
    CHECK(layer.priority == Priority::additive);

    const Player::Use use{&definition, true};
    CHECK(use.definition == &definition);
    CHECK(use.fading_out);

    const AnimationSet::Occurrence occurrence{1, 2, 3};
    CHECK(occurrence.number == 1);
    CHECK(occurrence.position == 2);
    CHECK(occurrence.callback == 3);
}

TEST_CASE("0.1.0: the members of INI text") {
    const ini::Line line{ini::Line::Kind::entry, 1, "t", "e", "n", "v"};
    CHECK(line.kind == ini::Line::Kind::entry);
    CHECK(line.number == 1);
    CHECK(line.text == "t");
    CHECK(line.end == "e");
    CHECK(line.name == "n");
    CHECK(line.value == "v");

    const ini::Edit edit{"o", "r"};
    CHECK(edit.old == "o");
    CHECK(edit.replacement == "r");

    const ini::Storage storage{TextEncoding::utf16_big, true};
    CHECK(storage.encoding == TextEncoding::utf16_big);
    CHECK(storage.has_mark);
}

TEST_CASE("0.1.0: enumerators keep their numbers") {
    CHECK(count_from_zero(
        {Playback::unspecified, Playback::once, Playback::loop, Playback::ping_pong}));
    CHECK(count_from_zero(
        {Light::Kind::point, Light::Kind::spot, Light::Kind::directional, Light::Kind::ambient}));
    CHECK(count_from_zero({VertexData::Usage::tangent, VertexData::Usage::binormal,
                           VertexData::Usage::texture_coordinate, VertexData::Usage::colour,
                           VertexData::Usage::other}));
    CHECK(count_from_zero({TextureMap::Role::diffuse, TextureMap::Role::ambient,
                           TextureMap::Role::specular, TextureMap::Role::shininess,
                           TextureMap::Role::emissive, TextureMap::Role::opacity,
                           TextureMap::Role::bump, TextureMap::Role::normal,
                           TextureMap::Role::displacement, TextureMap::Role::reflection,
                           TextureMap::Role::occlusion, TextureMap::Role::metallic_roughness}));
    CHECK(count_from_zero(
        {TextureMap::Wrap::repeat, TextureMap::Wrap::clamp, TextureMap::Wrap::mirror}));
    CHECK(count_from_zero({Material::Alpha::automatic, Material::Alpha::opaque,
                           Material::Alpha::cut_out, Material::Alpha::blend}));
    CHECK(count_from_zero({XEncoding::txt, XEncoding::bin, XEncoding::tzip, XEncoding::bzip}));
    CHECK(count_from_zero({Level::note, Level::warning, Level::error}));
    CHECK(count_from_zero({Fault::bad_input, Fault::usage, Fault::file_system}));
    CHECK(count_from_zero({RangeUnit::frames, RangeUnit::ticks, RangeUnit::seconds}));
    CHECK(count_from_zero({KeyForm::srt, KeyForm::matrix}));
    CHECK(count_from_zero({ranges::PlayerPart::whole, ranges::PlayerPart::lower,
                           ranges::PlayerPart::upper, ranges::PlayerPart::head}));
    CHECK(count_from_zero({BlendMode::off, BlendMode::mix_fade_group}));
    CHECK(
        count_from_zero({TimeMode::begin, TimeMode::match_group, TimeMode::match_specified_group}));
    CHECK(count_from_zero({PlayMode::cycle, PlayMode::random}));
    CHECK(count_from_zero({Priority::low, Priority::high, Priority::additive}));
    CHECK(count_from_zero({Event::Kind::speed, Event::Kind::weight, Event::Kind::position,
                           Event::Kind::enable, Event::Kind::priority_blend}));
    CHECK(count_from_zero({Event::Transition::linear, Event::Transition::ease_in_ease_out}));
    CHECK(
        count_from_zero({ini::Line::Kind::blank, ini::Line::Kind::comment, ini::Line::Kind::section,
                         ini::Line::Kind::entry, ini::Line::Kind::stray}));
    CHECK(count_from_zero({TextEncoding::bytes, TextEncoding::utf8_with_mark,
                           TextEncoding::utf16_little, TextEncoding::utf16_big}));
}

}  // namespace released_structs
