#include "tests/bench/inputs.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>

#include <fmt/os.h>

namespace rigmill::bench {
namespace {

constexpr const char* identity =
    "1.0,0.0,0.0,0.0,0.0,1.0,0.0,0.0,0.0,0.0,1.0,0.0,0.0,0.0,0.0,1.0;;";
constexpr int chain_length = 10;

/// Nothing is stored, because a child process starts with its parent's peak memory as its own.
struct Grid {
    int side;

    int vertices() const { return side * side; }
    int triangles() const { return 2 * (side - 1) * (side - 1); }

    std::array<double, 3> position(int vertex) const {
        const int x = vertex % side;
        const int z = vertex / side;
        return {x + jitter(2 * vertex), std::sin(x * 0.1) * std::cos(z * 0.1) * 9,
                z + jitter(2 * vertex + 1)};
    }

    std::array<double, 3> normal(int vertex) const {
        const double x = position(vertex)[0];
        return {std::sin(x) * 0.6, 0.8, std::cos(x) * 0.6};
    }

    std::array<double, 2> uv(int vertex) const {
        return {position(vertex)[0] / side, position(vertex)[2] / side};
    }

    std::array<int, 3> triangle(int index) const {
        const int a = index / 2 / (side - 1) * side + index / 2 % (side - 1);
        if (index % 2 == 0) return {a, a + side, a + 1};
        return {a + 1, a + side, a + side + 1};
    }

    static double jitter(std::uint64_t bits) {
        for (int round = 0; round < 3; ++round) bits = (bits ^ bits >> 31) * 0x9E3779B97F4A7C15 + 1;
        return static_cast<double>(bits >> 11) * 0x1p-53 * 0.3;
    }
};

class XPrinter {
public:
    XPrinter(const Path& path, const Shape& shape)
        : out_(fmt::output_file(path.string())), shape_(shape), grid_{shape.side} {}

    void print() {
        out_.print("xof 0303txt 0032\nAnimTicksPerSecond {{ 4800; }}\nFrame Root {{\n");
        for (int bone = 0; bone < shape_.bones; ++bone) {
            out_.print("Frame B{} {{ FrameTransformMatrix {{ {} }}\n", bone, identity);
            if ((bone + 1) % chain_length == 0 || bone + 1 == shape_.bones)
                out_.print("{}\n", std::string(bone % chain_length + 1, '}'));
        }
        for (int prop = 0; prop < shape_.props; ++prop)
            out_.print(
                "Frame P{0} {{ Mesh {{ 3; {0};9;0;, {0};9;1;, {0};10;0;; 1; 3;0,1,2;; }} }}\n",
                prop);
        print_mesh();
        out_.print("}}\n");
        for (int clip = 0; clip < shape_.clips; ++clip) {
            out_.print("AnimationSet Clip{} {{\n", clip);
            for (int bone = 0; bone < shape_.bones; ++bone) print_track(bone);
            out_.print("}}\n");
        }
    }

private:
    template <class PrintElement>
    void print_elements(int count, PrintElement print_element) {
        for (int i = 0; i < count; ++i) {
            print_element(i);
            out_.print("{}\n", i + 1 < count ? ',' : ';');
        }
    }

    template <class PrintElement>
    void print_list(int count, PrintElement print_element) {
        out_.print("{};\n", count);
        print_elements(count, print_element);
    }

    template <class Vector>
    void print_vectors(Vector (Grid::*vector_of)(int) const) {
        print_list(grid_.vertices(), [&](int vertex) {
            out_.print("{:.6f};", fmt::join((grid_.*vector_of)(vertex), ";"));
        });
    }

    void print_faces() {
        print_list(grid_.triangles(),
                   [&](int i) { out_.print("3;{};", fmt::join(grid_.triangle(i), ",")); });
    }

    void print_mesh() {
        out_.print("Mesh Skin {{\n");
        print_vectors(&Grid::position);
        print_faces();
        out_.print("MeshNormals {{\n");
        print_vectors(&Grid::normal);
        print_faces();
        out_.print("}}\nMeshTextureCoords {{\n");
        print_vectors(&Grid::uv);
        out_.print("}}\n");
        if (shape_.materials > 0) print_materials();
        out_.print("XSkinMeshHeader {{ 1; 3; {}; }}\n", shape_.bones);
        for (int bone = 0; bone < shape_.bones; ++bone) print_weights(bone);
        out_.print("}}\n");
    }

    void print_materials() {
        out_.print("MeshMaterialList {{ {};\n", shape_.materials);
        print_list(grid_.triangles(), [&](int i) { out_.print("{}", i % shape_.materials); });
        for (int i = 0; i < shape_.materials; ++i)
            out_.print(
                "Material M{0} {{ {1:.6f};1;1;1;; 8; 0;0;0;; 0;0;0;;\n"
                "TextureFilename {{ \"t{0}.tga\"; }} }}\n",
                i, static_cast<double>(i) / shape_.materials);
        out_.print("}}\n");
    }

    void print_weights(int bone) {
        const auto first_of = [&](std::int64_t b) { return b * grid_.vertices() / shape_.bones; };
        const auto count = static_cast<int>(first_of(bone + 1) - first_of(bone));
        out_.print("SkinWeights {{ \"B{}\";\n", bone);
        print_list(count, [&](int i) { out_.print("{}", first_of(bone) + i); });
        print_elements(count, [&](int) { out_.print("1.000000"); });
        out_.print("{} }}\n", identity);
    }

    void print_track(int bone) {
        out_.print("Animation {{ {{ B{} }} AnimationKey {{ 4;\n", bone);
        const bool is_soloist = shape_.soloist_keys > 0 && bone == 0;
        const int stride = is_soloist ? 1 : std::max(shape_.soloist_keys / shape_.keys, 1);
        print_list(is_soloist ? shape_.soloist_keys : shape_.keys, [&](int number) {
            const int key = number * stride + bone % stride;
            const double angle = std::sin(key * 0.05 + bone) * 0.4;
            const double c = std::cos(angle);
            const double s = std::sin(angle);
            const double matrix[4][4] = {
                {c, s, 0, 0}, {-s, c, 0, 0}, {0, 0, 1, 0}, {angle, bone * 0.1, 0, 1}};
            out_.print("{};16;{:.6f},{:.6f},{:.6f},{:.6f};;", key * 160, fmt::join(matrix[0], ","),
                       fmt::join(matrix[1], ","), fmt::join(matrix[2], ","),
                       fmt::join(matrix[3], ","));
        });
        out_.print("}} }}\n");
    }

    fmt::ostream out_;
    Shape shape_;
    Grid grid_;
};

/// Slow waves of colour under a fine grain, which packs about as well as a painted texture.
void write_tga(const Path& path, int seed) {
    constexpr int side = 512;
    fmt::ostream out = fmt::output_file(path.string());
    constexpr std::array<char, 18> header{0, 0, 2, 0, 0,          0, 0,          0,  0,
                                          0, 0, 0, 0, side / 256, 0, side / 256, 24, 0};
    out.print("{}", std::string_view(header.data(), header.size()));
    for (int y = 0; y < side; ++y) {
        for (int x = 0; x < side; ++x) {
            const double grain = 40 * Grid::jitter((seed * side + y) * side + x);
            for (int channel = 0; channel < 3; ++channel) {
                const double wave = std::sin(x * 0.03 + seed) * std::cos(y * 0.02 + channel);
                out.print("{}", static_cast<char>(static_cast<int>(120 + 80 * wave + grain)));
            }
        }
    }
}

}  // namespace

void write_x(const Path& path, const Shape& shape) {
    XPrinter(path, shape).print();
}

void write_obj(const Path& path, int side) {
    const Grid grid{side};
    fmt::ostream out = fmt::output_file(path.string());
    const auto print_vectors = [&](const char* keyword, auto vector_of) {
        for (int vertex = 0; vertex < grid.vertices(); ++vertex)
            out.print("{} {:.6f}\n", keyword, fmt::join((grid.*vector_of)(vertex), " "));
    };
    print_vectors("v", &Grid::position);
    print_vectors("vt", &Grid::uv);
    print_vectors("vn", &Grid::normal);
    for (int i = 0; i < grid.triangles(); ++i) {
        const auto [a, b, c] = grid.triangle(i);
        out.print("f {0}/{0}/{0} {1}/{1}/{1} {2}/{2}/{2}\n", a + 1, b + 1, c + 1);
    }
}

void write_game(const Path& folder, int models) {
    for (int i = 0; i < models; ++i) {
        const Path own = folder / fmt::format("thing{}", i);
        std::filesystem::create_directories(own);
        write_x(own / "thing.x", {.side = 20, .materials = 1});
        write_tga(own / "t0.tga", i);
    }
}

void write_speech(const Path& path, int seconds) {
    fmt::ostream out = fmt::output_file(path.string());
    for (int i = 0; i <= 10 * seconds; ++i) out.print("{:.2f}\t{}\n", i / 10.0, "XADBFCGEH"[i % 9]);
}

void write_copies(const Path& file, const Path& folder, int count) {
    std::filesystem::remove_all(folder);
    std::filesystem::create_directories(folder);
    for (int i = 0; i < count; ++i)
        std::filesystem::copy_file(file, folder / (std::to_string(i) + file.extension().string()));
}

void write_manifest(const Path& path, const Path& folder) {
    std::vector<std::string> jobs;
    for (const Path& model : std::filesystem::directory_iterator(folder))
        jobs.push_back(fmt::format(R"({{"inputs": "{}", "outputs": "{}-built/{}.glb"}})",
                                   model.string(), folder.string(), model.stem().string()));
    fmt::output_file(path.string())
        .print("{{\"version\": 1, \"jobs\": [\n{}\n]}}\n", fmt::join(jobs, ",\n"));
}

Command with_ranges(Command split, int count, int frames) {
    for (int i = 0; i < count; ++i)
        split.push_back(
            fmt::format("--range=r{}={}-{}", i, i * frames / count, (i + 1) * frames / count - 1));
    return split;
}

}  // namespace rigmill::bench
