#include <limits>
#include <set>

#include "lib/render/font.h"
#include "lib/render/mipmaps.h"
#include "lib/render/viewer.h"
#include "tests/lib/render/scenes.h"
#include "tests/support/rigs.h"
#include "tests/support/test.h"

namespace rigmill::test {
namespace {

using namespace render;

Image drawn(std::vector<Batch> batches, Size size = {16, 16}, const Mat4& camera = Mat4(1)) {
    return make_cpu_backend()->draw({size, black, camera, std::move(batches)});
}

Image crop(const Image& image, int left, int top, Size size) {
    Image part(size.width, size.height);
    for (int y = 0; y < size.height; ++y)
        std::copy_n(&image.at(left, top + y), size.width, &part.at(0, y));
    return part;
}

// A red square that goes from x = -2 to 2 in a second, and then one that rises in two.
Model moving_square() {
    Scene scene;
    add_square(scene, {.diffuse = {1, 0, 0, 1}, .unlit = true});
    scene.clips = {{.name = "Slide",
                    .tracks = {{.node = 0, .translation = {{0, {-2, 0, 0}}, {30, {2, 0, 0}}}}}},
                   {.name = "Rise",
                    .tracks = {{.node = 0, .translation = {{0, {0, 0, 0}}, {60, {0, 3, 0}}}}}}};
    return model_of(scene);
}

}  // namespace

TEST_CASE("triangles that share edges cover each sample exactly once, clipped or not") {
    Random random(1);
    for (int trial = 0; trial < 20; ++trial) {
        // Every other centre is on a sample, where only the tie rule keeps triangles apart.
        const Vec2 centre = trial % 2 == 0 ? Vec2(1.0f / 48) : Vec2(random_vector(random, -1, 1));
        const float reach = trial % 4 < 2 ? 1 : random.between(1, 50);
        const Rgba half_white{255, 255, 255, 100};
        Batch fan{Pass::blend};
        for (const Vec2 point :
             {centre, Vec2(-reach), Vec2(reach, -reach), Vec2(reach), Vec2(-reach, reach)})
            fan.vertices.push_back({Vec3(point, 0.5f), half_white});
        fan.indices = {0, 1, 2, 0, 2, 3, 0, 3, 4, 0, 4, 1};
        CHECK(share_not({100, 100, 100, 255}, drawn({fan})) == 0);
    }
}

TEST_CASE("an edge is anti-aliased, and a clockwise or broken triangle is not drawn") {
    Batch batch{.vertices = {{{-1, -1, 0}}, {{1, -1, 0}}, {{-1, 1, 0}}}, .indices = {0, 1, 2}};
    const Image image = drawn({batch});
    CHECK(image.at(2, 12) == white);
    CHECK(image.at(12, 2) == black);
    CHECK(colour_gap(image.at(8, 8), {128, 128, 128, 255}) < 50);

    batch.indices = {0, 2, 1};
    CHECK(share_not(black, drawn({batch})) == 0);
    batch.indices = {0, 1, 2};
    batch.vertices[1].position.x = std::numeric_limits<float>::quiet_NaN();
    CHECK(share_not(black, drawn({batch})) == 0);
}

TEST_CASE("a texture is the right way up and round") {
    const Image image = still_of(model_of(textured_square(), quartered({red, green, blue, white})));
    CHECK(image.at(8, 8) == red);
    CHECK(image.at(24, 8) == green);
    CHECK(image.at(8, 24) == blue);
    CHECK(image.at(24, 24) == white);
}

TEST_CASE("a texture's middle shows where the camera sees the middle of a slanted face") {
    const Model model = model_of(textured_square(), quartered({red, green, red, green}, 256));
    const Orbit orbit{.direction = {60, 0}, .distance = 2.5f, .subject = {Vec3(-1), Vec3(1)}};
    const Image image =
        make_cpu_backend()->draw(compose(model, rest_pose(model.scene), orbit, {64, 32}, {}));
    CHECK(colour_gap(image.at(31, 4), red) < 40);
    CHECK(colour_gap(image.at(32, 4), green) < 40);
    CHECK(colour_gap(image.at(31, 28), red) < 40);
    CHECK(colour_gap(image.at(32, 28), green) < 40);
}

TEST_CASE("a fine pattern far away is its mean colour") {
    Image checks(256, 256);
    for (int i = 0; i < 256 * 256; ++i) checks.pixels[i] = (i + i / 256) % 2 == 0 ? white : black;
    const Image image = still_of(model_of(textured_square(), checks), front_view({12, 12}));
    CHECK(share_not({128, 128, 128, 255}, crop(image, 2, 2, {8, 8})) == 0);
}

TEST_CASE("textures repeat, clamp and mirror") {
    const Image image = quartered({red, green, red, green});
    const auto at = [&](float u, TextureMap::Wrap wrap) {
        return sample_trilinear({image}, {u, 0.5f}, 0, wrap)[0];
    };
    CHECK(at(1.25f, TextureMap::Wrap::repeat) == 1);
    CHECK(at(-0.25f, TextureMap::Wrap::repeat) == 0);
    CHECK(at(1.25f, TextureMap::Wrap::mirror) == 0);
    CHECK(at(1.75f, TextureMap::Wrap::mirror) == 1);
    CHECK(at(1.75f, TextureMap::Wrap::clamp) == 0);
    CHECK(at(-3, TextureMap::Wrap::clamp) == 1);
}

TEST_CASE("mipmaps have sides that are powers of two, and keep thin foliage") {
    Image twigs(60, 30);
    for (int y = 0; y < 30; ++y)
        for (int x = 0; x < 60; x += 5) twigs.at(x, y) = green;
    const Mipmaps levels = make_mipmaps(twigs, true);
    REQUIRE(levels.size() == 7);
    CHECK(levels[0].width == 64);
    CHECK(levels[0].height == 32);
    const auto passes = [](const Rgba& texel) { return texel[3] >= cut_out_alpha; };
    CHECK(std::ranges::any_of(levels[3].pixels, passes));
    CHECK(std::ranges::none_of(make_mipmaps(twigs, false)[3].pixels, passes));
}

TEST_CASE("the nearer face wins, and glass is laid over what is behind it, in either order") {
    for (const bool near_first : {true, false}) {
        for (const float opacity : {1.0f, 0.5f}) {
            Scene scene;
            add_square(scene, {.diffuse = {1, 0, 0, opacity}, .unlit = true}, 0.1f);
            add_square(scene, {.diffuse = {0, 0, 1, opacity}, .unlit = true}, 0);
            if (!near_first) std::swap(scene.nodes[0], scene.nodes[1]);
            const Rgba expected = opacity == 1 ? red : Rgba{128, 0, 64, 255};
            CHECK(colour_gap(still_of(model_of(scene)).at(16, 16), expected) <= 1);
        }
    }
}

TEST_CASE("a texture's alpha cuts holes only where it looks meant to") {
    const Rgba clear_red{255, 0, 0, 0};
    const Image leaf = quartered({clear_red, green, green, green});
    CHECK(still_of(model_of(textured_square(), leaf)).at(8, 8) == black);
    CHECK(still_of(model_of(textured_square(), leaf)).at(24, 24) == green);
    CHECK(still_of(model_of(textured_square(), Image(4, 4, clear_red))).at(8, 8) == red);
    const Material opaque{.alpha = Material::Alpha::opaque, .unlit = true};
    CHECK(still_of(model_of(textured_square(opaque), leaf)).at(8, 8) == red);

    Scene masked = textured_square();
    masked.materials[0].maps[0].role = TextureMap::Role::opacity;
    const Image image = still_of(model_of(masked, quartered({black, white, white, white})));
    CHECK(image.at(8, 8) == black);
    CHECK(image.at(24, 24) == white);
}

TEST_CASE("the back of a face is hidden, two-sided or a warning") {
    Scene scene;
    add_square(scene, {.diffuse = {0, 1, 0, 1}});
    const Rgba front = still_of(model_of(scene)).at(16, 16);
    CHECK(front[1] > 200);

    PictureOptions behind = front_view();
    behind.direction.yaw = 180;
    CHECK(share_not(black, still_of(model_of(scene), behind)) == 0);
    behind.style.back_faces = true;
    CHECK(colour_gap(still_of(model_of(scene), behind).at(16, 16), warning_colour) < 10);

    scene.nodes[0].rest = Srt{.scale = {-1, 1, 1}};
    CHECK(still_of(model_of(scene)).at(16, 16) == front);
    scene.materials[0].two_sided = true;
    CHECK(still_of(model_of(scene), behind).at(16, 16) == front);
}

TEST_CASE("a face with a reversed copy gives no warning, and a lone back is seen from the front") {
    Scene scene;
    add_square(scene, {.diffuse = {0, 1, 0, 1}});
    CHECK(natural_direction(model_of(scene)) == Direction());
    scene.meshes[0].corners = {1, 0, 3, 2};
    PictureOptions options = front_view();
    options.direction = natural_direction(model_of(scene));
    CHECK(share_not(black, still_of(model_of(scene), options)) > 0.4);

    add_square(scene, {.diffuse = {0, 1, 0, 1}});
    const Image plain = still_of(model_of(scene), options);
    options.style.back_faces = true;
    CHECK(share_differing(plain, still_of(model_of(scene), options), 40) == 0);
}

TEST_CASE("a face that is turned from the light is darker") {
    Scene scene;
    add_square(scene, {});
    PictureOptions slanted = front_view();
    slanted.direction.yaw = -65;
    CHECK(still_of(model_of(scene), slanted).at(16, 16)[0] + 40 <
          still_of(model_of(scene)).at(16, 16)[0]);
}

TEST_CASE("wireframe shows a polygon's edges and no diagonal, and lines are drawn") {
    PictureOptions options = front_view();
    options.style.wireframe = true;
    const Image wires = still_of(model_of(textured_square()), options);
    CHECK(share_not(black, crop(wires, 4, 4, {24, 24})) == 0);
    CHECK(wires.at(1, 16)[0] > 100);

    Scene scene;
    add_square(scene, {.diffuse = {1, 0, 0, 1}});
    scene.meshes[0].corners = {0, 2};
    scene.meshes[0].face_sizes = {2};
    CHECK(still_of(model_of(scene)).at(16, 15) == red);
}

TEST_CASE("the skeleton is drawn over the model, and alone if there are no faces") {
    Scene scene = random_rig(3);
    PictureOptions options = front_view({400, 400});
    const auto bone_pixels = [&] {
        return std::ranges::count(still_of(model_of(scene), options).pixels, bone_colour);
    };
    CHECK(bone_pixels() == 0);
    options.style.skeleton = true;
    CHECK(bone_pixels() > 20);
    options.style.skeleton = false;
    for (Node& node : scene.nodes) node.meshes.clear();
    CHECK(bone_pixels() > 20);
}

TEST_CASE("a transparent background keeps the model's colours and its soft edge") {
    PictureOptions options = front_view({48, 32});
    options.style.background = {};
    const Image image = still_of(model_of(textured_square(), Image(1, 1, red)), options);
    CHECK(image.at(0, 0) == Rgba{});
    CHECK(image.at(24, 16) == red);
    CHECK(image.at(24, 1) == Rgba{255, 0, 0, 170});
}

TEST_CASE("the camera keeps a whole clip in view, and fills the picture with it") {
    for (const std::uint64_t seed : {1, 2, 3, 4}) {
        const Model model = model_of(random_rig(seed));
        Random random(seed);
        const Size size{100 + static_cast<int>(random.below(300)), 200};
        const Direction direction{random.between(-180, 180), random.between(-90, 90)};
        const Lens lens(Framer(model).frame_clip(0, direction, size), size);
        float furthest = 0;
        bool within_depth = true;
        for (int frame = 0; frame <= 20; ++frame) {
            for (const Vec3& point : positions_at(model.scene, 0, frame / 30.0)) {
                const Vec4 clip = lens.world_to_clip * Vec4(point, 1);
                furthest =
                    std::max({furthest, std::abs(clip.x / clip.w), std::abs(clip.y / clip.w)});
                within_depth = within_depth && clip.z > 0 && clip.z < clip.w;
            }
        }
        CHECK(furthest <= 1);
        CHECK(furthest > 0.85f);
        CHECK(within_depth);
    }
}

TEST_CASE("a contact sheet has a labelled row for each clip, from its start to its end") {
    const Model model = moving_square();
    const PictureOptions options = front_view({40, 30});
    const auto backend = make_cpu_backend();
    std::array<Image, 2> rows;
    draw_contact_sheet(*backend, model, std::vector<Index>{0, 1}, options,
                       [&](std::size_t place, const Image& row) { rows.at(place) = row; });
    REQUIRE(rows[0].width == 240);
    REQUIRE(rows[1].pixels.size() == rows[0].pixels.size());
    const int title = 18;
    CHECK(crop(rows[0], 0, title, options.size) == draw_still(*backend, model, 0, 0, options));
    CHECK(crop(rows[1], 200, title, options.size) == draw_still(*backend, model, 1, 2, options));
    CHECK(crop(rows[0], 0, title, options.size) != crop(rows[0], 200, title, options.size));
    for (const Dot dot : dots_of("#1 Rise")) CHECK(rows[1].at(5 + dot.x, 6 + dot.y)[0] > 200);
}

TEST_CASE("a film plays a clip at its own speed, and a turntable goes all the way round") {
    const Model model = moving_square();
    const auto backend = make_cpu_backend();
    const PictureOptions options = front_view({16, 16});
    const Film film = draw_clip_film(*backend, model, 1, options);
    CHECK(film.seconds == 2);
    REQUIRE(film.frames.size() == 50);
    CHECK(film.frames[25] == draw_still(*backend, model, 1, 1, options));

    const Film turntable = draw_turntable(*backend, model, no_index, 0, options);
    CHECK(turntable.frames.front().at(8, 8) == red);
    CHECK(turntable.frames[turntable.frames.size() / 2].at(8, 8) == black);
    CHECK(turntable.frames.back().at(8, 8) == red);
}

TEST_CASE("every character of the font has a shape of its own") {
    std::set<std::vector<int>> shapes;
    for (char c = ' '; c <= '~'; ++c) {
        std::vector<int> shape;
        for (const Dot dot : dots_of({&c, 1})) shape.push_back(dot.y * glyph_width + dot.x);
        shapes.insert(shape);
    }
    CHECK(shapes.size() == 95);
    CHECK(dots_of("caf\xC3\xA9") == dots_of("cafe"));
    CHECK(dots_of("\xE6\xAD\xA9") == dots_of("\n"));
}

TEST_CASE("the viewer plays, pauses, steps and changes clip") {
    using Control = Viewer::Control;
    const Model model = moving_square();
    Viewer viewer(model, 0, front_view());
    const auto corner = [&] { return viewer.frame().batches[0].vertices[0].position; };

    viewer.advance(1.5);
    CHECK(gap(corner(), {-1, -1, 0}) < 1e-5f);
    viewer.press(Control::pause);
    viewer.advance(0.25);
    CHECK(viewer.caption() == "#0 Slide (paused)");
    viewer.press(Control::step_forward);
    CHECK(gap(corner(), {-1 + 4.0f / 30, -1, 0}) < 1e-5f);
    viewer.press(Control::step_back);
    viewer.press(Control::next_clip);
    CHECK(viewer.caption() == "#1 Rise (paused)");
    CHECK(gap(corner(), {-1, -0.25f, 0}) < 1e-5f);
    viewer.press(Control::next_clip);
    viewer.press(Control::previous_clip);
    viewer.press(Control::pause);
    CHECK(viewer.caption() == "#1 Rise");
}

TEST_CASE("the viewer plays one action after another, with their fades") {
    using Control = Viewer::Control;
    const Model model = moving_square();
    const std::vector<action::Action> actions{
        {"Go", {{.set = "Slide", .group = "all", .speed = 0}}},
        {"Up",
         {{.set = "Rise",
           .group = "all",
           .speed = 0,
           .blend_mode = action::BlendMode::mix_fade_group,
           .mix_length = 1}}}};
    Viewer viewer(model, 0, front_view(), actions);
    const auto left = [&] { return viewer.frame().batches[0].vertices[0].position.x; };

    viewer.press(Control::next_action);
    CHECK(viewer.caption() == "action Go");
    CHECK(left() == doctest::Approx(-3));
    viewer.press(Control::next_action);
    viewer.advance(0.5);
    CHECK(viewer.caption() == "action Up");
    CHECK(left() == doctest::Approx(-2));
    viewer.press(Control::next_clip);
    CHECK(viewer.caption() == "#1 Rise");

    const auto with_unknown_set = [&] {
        Viewer(model, 0, {}, {{"Go", {{.set = "Slid"}}}}).frame();
    };
    CHECK(contains(error_of(with_unknown_set).message, "Slid"));
}

TEST_CASE("the viewer's camera and overlays change the picture, and change back") {
    using Control = Viewer::Control;
    const Model model = moving_square();
    Viewer viewer(model, 0, front_view());
    viewer.resize({80, 80});
    viewer.resize({0, 0});
    const auto picture = [&] { return make_cpu_backend()->draw(viewer.frame()); };
    const Image first = picture();
    CHECK(first.width == 80);

    for (const Control toggle : {Control::wireframe, Control::skeleton}) {
        viewer.press(toggle);
        CHECK(picture() != first);
        viewer.press(toggle);
    }
    viewer.zoom(-3);
    CHECK(std::ranges::count(picture().pixels, red) < std::ranges::count(first.pixels, red));
    viewer.drag({450, 0});
    CHECK(std::ranges::count(picture().pixels, red) == 0);
    viewer.press(Control::reset_camera);
    CHECK(picture() == first);
}

TEST_CASE("a thumbnail, which colours fewer samples, looks like a larger picture's middle") {
    const Model model = model_of(textured_square(), quartered({red, green, blue, white}));
    const Image thumbnail = still_of(model, front_view({60, 60}));
    const Image wide = still_of(model, front_view({180, 60}));
    CHECK(share_not(black, thumbnail) > 0.5);
    CHECK(share_differing(thumbnail, crop(wide, 60, 0, {60, 60})) == 0);
}

}  // namespace rigmill::test
