// Compiled with -fno-rtti, so that these classes have no type to ask for.
#include "tests/physics/rig.hpp"

namespace sleve::test {

TEST_CASE("a host without RTTI gets triangles and contacts") {
    struct Triangles final : btTriangleCallback {
        void processTriangle(btVector3* /*corners*/, int /*part*/, int /*index*/) override { ++count; }
        int count = 0;
    } triangles;
    CollisionShape shape{Shape(Sphere{})};
    shape.processAllTriangles(&triangles, vec(-9, -9, -9), vec(9, 9, 9));
    CHECK(triangles.count > 100);

    struct Depths final : btManifoldResult {
        using btManifoldResult::btManifoldResult;
        void addContactPoint(const btVector3& /*normal*/, const btVector3& /*point*/,
                             btScalar depth) override {
            found.push_back(depth);
        }
        std::vector<double> found;
    };
    btDefaultCollisionConfiguration configuration;
    btCollisionDispatcher dispatcher(&configuration);
    bullet::install(dispatcher);
    std::array<btCollisionObject, 2> bodies;
    for (btCollisionObject& body : bodies) body.setCollisionShape(&shape);
    bodies[1].setWorldTransform(at(1.75, 0, 0));
    const btCollisionObjectWrapper a(nullptr, &shape, bodies.data(), bodies[0].getWorldTransform(), -1, -1);
    const btCollisionObjectWrapper b(nullptr, &shape, &bodies[1], bodies[1].getWorldTransform(), -1, -1);
    Depths depths(&a, &b);
    btCollisionAlgorithm* algorithm = dispatcher.findAlgorithm(&a, &b, nullptr, BT_CLOSEST_POINT_ALGORITHMS);
    algorithm->processCollision(&a, &b, {}, &depths);
    algorithm->~btCollisionAlgorithm();
    dispatcher.freeCollisionAlgorithm(algorithm);
    REQUIRE(depths.found.size() == 1);
    CHECK(depths.found[0] == Approx(-0.25).margin(1e-4));
}

}  // namespace sleve::test
