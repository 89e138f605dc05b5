// The tests' seeded numbers.
#pragma once

#include "demos/common/dice.hpp"

namespace sleve::test {

using demo::Dice;

}  // namespace sleve::test
