#include "formats/x/simulation_objects.h"

#include "formats/io.h"
#include "tests/support/test.h"

namespace rigmill::test::simulation_objects {
namespace {

constexpr const char* triangle = "Mesh { 3; 0;0;0;, 1;0;0;, 0;1;0;; 1; 3;0,1,2;; }";

Scene scene_of(const std::string& objects) {
    Diagnostics ignored;
    return decode_scene("xof 0303txt 0032\n" + objects, "a.x", ignored);
}

}  // namespace

TEST_CASE("cloth objects and colliders that make no sense are ignored with a warning") {
    for (const auto& [object, complaint] :
         {std::pair("ClothMasses { 2; 1.0, 0.0; }", "it has 2 masses, and the mesh has 3 vertices"),
          {"ClothMasses { 3; 1.0, -1.0, 0.0; }", "negative"},
          {"ClothSprings { 1; 2; 0, 3; }", "pairs"},
          {"CollisionSphere { 0;0;0;; -1.0; }", "no such shape"},
          {"CollisionPlane { 0;0;0;; 1.0; }", "no such shape"}}) {
        Scene scene = scene_of(std::string(triangle) + object);
        Diagnostics diagnostics;
        const x::ClothObjects found = x::use_cloth_objects(scene, 0, diagnostics);
        CHECK(found.masses.size() + found.springs.size() == 0);
        CHECK(x::use_colliders(scene, diagnostics).empty());
        REQUIRE(diagnostics.all().size() == 1);
        CHECK(contains(diagnostics.all()[0].message, complaint));
    }
}

TEST_CASE("a mesh takes the nearest cloth objects, declared or not") {
    Scene scene = scene_of(
        std::string("template ClothMasses { <F5AD0F93-9BF2-4BCF-B7CF-D68CD6B54156> DWORD NumPoints;"
                    "array FLOAT Mass[NumPoints]; } ClothMasses { 3; 1, 1, 0; }") +
        "Frame A { ClothMasses { 3; 0, 2.5, 1; } " + triangle + "} Frame B { " + triangle +
        "ClothSprings { 2; 4; 0, 1, 2, 1; } }");
    Diagnostics diagnostics;
    const x::ClothObjects a = x::use_cloth_objects(scene, 0, diagnostics);
    const x::ClothObjects b = x::use_cloth_objects(scene, 1, diagnostics);
    CHECK(a.masses == std::vector{0.0, 2.5, 1.0});
    CHECK(a.springs.empty());
    CHECK(b.masses == std::vector{1.0, 1.0, 0.0});
    CHECK(b.springs == std::vector<Index>{0, 1, 2, 1});
    CHECK(scene.source.unmodelled.empty());
}

TEST_CASE("colliders are mirrored in z, and follow the frame that they are in") {
    Scene scene = scene_of(R"(CollisionPlane { 0; 0; 2;; -4.0; }
        Frame A { Frame { CollisionSphere { 1; -2; 3.5;; 4; } }
                  CollisionCapsule { 0; 0; 1;; 0; 1; 2;; 0.5; } })");
    Diagnostics diagnostics;
    const std::vector<Collider> found = x::use_colliders(scene, diagnostics);
    REQUIRE(found.size() == 3);
    CHECK(found[0] ==
          Collider{.kind = Collider::Kind::plane, .a = {0, 0, -2}, .normal = {0, 0, -2}});
    CHECK(found[1].a == Vec3(1, -2, -3.5f));
    CHECK(found[1].radius == 4);
    CHECK(found[1].node_index == 1);
    CHECK(found[2].b == Vec3(0, 1, -2));
    CHECK(found[2].node_index == 0);
}

TEST_CASE("a collider is known by its GUID under any name") {
    Scene scene = scene_of(R"(
        template Ball { <06CAA882-D5F1-480A-9653-21935B5D371B> Vector Centre; FLOAT Radius; }
        Ball { 1; 2; 3;; 4; })");
    Diagnostics diagnostics;
    const std::vector<Collider> found = x::use_colliders(scene, diagnostics);
    REQUIRE(found.size() == 1);
    CHECK(found[0].a == Vec3(1, 2, -3));
    CHECK(found[0].radius == 4);
    CHECK(scene.source.unmodelled.empty());
}

}  // namespace rigmill::test::simulation_objects
