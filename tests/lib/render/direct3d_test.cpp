#include "lib/render/direct3d.h"

#include "formats/common/textures/load.h"
#include "formats/syntax/images/images.h"
#include "tests/lib/render/scenes.h"
#include "tests/support/rigs.h"
#include "tests/support/test.h"

namespace rigmill::test {
namespace {

// Over 24 of 255 in under 2% of the pixels, in a picture that the model fills a good part of.
void check_backends_agree(const render::Model& model, Index clip, const render::Style& style = {}) {
    const render::PictureOptions options{.size = {240, 240}, .style = style};
    const Image cpu = draw_still(*render::make_cpu_backend(), model, clip, 0.3, options);
    const Image d3d9 = draw_still(*render::make_d3d9_backend(), model, clip, 0.3, options);
    CHECK(share_not(style.background, cpu) > 0.06);
    CHECK(share_differing(cpu, d3d9, 24) < 0.02);
}

Image patchwork(bool with_holes) {
    Random random(7);
    Image image(24, 24);
    for (Rgba& texel : image.pixels) {
        for (std::uint8_t& channel : texel) channel = static_cast<std::uint8_t>(random.below(256));
        texel[3] = with_holes && random.chance(0.4f) ? 0 : 255;
    }
    return image;
}

}  // namespace

TEST_SUITE("direct3d" * doctest::skip(!render::has_direct3d)) {
    TEST_CASE("both back ends draw a skinned model alike") {
        Scene scene = random_rig(5);
        scene.materials[0].specular = Vec3(1);
        scene.materials[0].shininess = 8;
        scene.materials[1].diffuse.w = 0.6f;
        const render::Model model = model_of(scene);
        check_backends_agree(model, 0);
        check_backends_agree(model, 0, {.skeleton = true, .back_faces = true});
    }

    TEST_CASE("both back ends draw a vertex-animated model alike") {
        Scene scene = textured_square({});
        scene.meshes[0].targets = {
            {.positions = {{-2, -1, 1}, {1, -1, 0}, {0, 2, -1}, {-1, 1, 0}}}};
        scene.clips = {{.morph_tracks = {{0, {{0, {}}, {15, {{0, 1}}}}}}}};
        check_backends_agree(model_of(scene, patchwork(false)), 0);
    }

    TEST_CASE("both back ends draw a static textured model alike, in each way of wrapping") {
        using Wrap = TextureMap::Wrap;
        for (const Wrap wrap : {Wrap::repeat, Wrap::clamp, Wrap::mirror}) {
            Scene scene = textured_square({});
            scene.materials[0].maps = {{.texture = 0, .scale = Vec2(2.5f), .wrap = wrap}};
            check_backends_agree(model_of(scene, patchwork(wrap == Wrap::mirror)), no_index);
        }
    }

    TEST_CASE("both back ends draw a moving texture alike") {
        using enum AnimatedProperty::Kind;
        Scene scene = textured_square({});
        scene.clips = {{.property_tracks = {{{uv_offset, 0}, {{0, Vec2(0)}, {30, Vec2(1, -2)}}},
                                            {{uv_rotation, 0}, {{0, Vec2(0)}, {30, Vec2(2, 0)}}}}}};
        check_backends_agree(model_of(scene, patchwork(false)), 0);
    }

    TEST_CASE("both back ends draw fog alike, also through the holes of a cut-out") {
        Scene scene = textured_square({});
        add_square(scene, {}, -1);
        scene.fog = Fog{.colour = {1, 0.5f, 0}, .start = -0.5f, .end = 2.5f};
        check_backends_agree(model_of(scene, patchwork(true)), no_index);
    }

    TEST_CASE("both back ends draw real models alike" *
              doctest::skip(!render::has_direct3d || !has_corpus())) {
        for (const char* name :
             {"x/tiny/tiny.x", "md2/Gargoyle/Gargoyle.md2", "obj/spider/spider.obj"}) {
            INFO(name);
            Diagnostics ignored;
            const render::Model model = render::prepare_model(
                load(corpus_path(name)),
                [&](const Texture& texture) { return load_texture(texture, ignored).value(); });
            check_backends_agree(model, model.scene.clips.empty() ? no_index : 0);
        }
    }
}

}  // namespace rigmill::test
