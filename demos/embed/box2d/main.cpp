// A wheel from an SVG file rolls down a Bézier curve in Box2D.
#include <box2d/box2d.h>

#include <cstdio>
#include <sleve/box2d.hpp>
#include <sleve/io.hpp>

int main(int argc, char** argv) try {
    if (argc != 2) throw sleve::Error("usage: box2d_example WHEEL.svg");
    b2World world({0, -9.81F});

    const sleve::Curve valley{.points = {{-5, 3, 0}, {0, -3, 0}, {5, 3, 0}}, .dimension = 2};
    const sleve::box2d::CollisionShape ground{sleve::Shape(valley)};
    b2BodyDef definition;
    world.CreateBody(&definition)->CreateFixture(&ground, 0);

    // The drawing is 200 units wide, about (100, 100): make it a metre wide, about the body's origin.
    const sleve::Shape drawing = sleve::load_shape(argv[1]).scaled(sleve::Vec3(0.005));
    const sleve::box2d::CollisionShape outline(drawing, {0.5F, 0.5F});
    definition.type = b2_dynamicBody;
    definition.position = {-3, 2};
    b2Body* wheel = world.CreateBody(&definition);
    wheel->CreateFixture(&outline, 1);

    for (int step = 0; step < 360; ++step) world.Step(1.0F / 120, 8, 3);
    const b2Vec2 place = wheel->GetPosition();
    std::printf("after 3 s the wheel of %.3f kg is at (%.3f, %.3f)\n", wheel->GetMass(), place.x, place.y);
    return place.x > 0 && place.y > 0 ? 0 : 1;
} catch (const sleve::Error& error) {
    std::fprintf(stderr, "%s\n", error.what());
    return 2;
}
