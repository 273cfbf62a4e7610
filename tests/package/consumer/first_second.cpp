// Cuts the first second out of a model's animation, and writes it with fewer keys.
#include <cstdio>

#include <rigmill/rigmill.h>

int main(int argc, char** argv) try {
    if (argc != 3) return 2;
    rigmill::Diagnostics diagnostics;
    rigmill::Scene scene = rigmill::read_scene(argv[1], diagnostics);

    const rigmill::Range ranges[] = {{"opening", 0, 1}};
    rigmill::split_clip(scene, ranges, {.unit = rigmill::RangeUnit::seconds}, diagnostics);
    rigmill::reduce_clip(scene, scene.clips[0], rigmill::model_size(scene) / 1000);
    rigmill::write_scene(scene, argv[2], diagnostics);

    std::printf("%s lasts %.1f s\n", scene.clips[0].name.c_str(), seconds_of(scene.clips[0]));
} catch (const std::exception& error) {
    std::fprintf(stderr, "%s\n", error.what());
    return 1;
}
