// Exits with 0 if the model that it is given loads as a closed shape.
#include <sleve/io.hpp>

int main(int argc, char** argv) { return argc == 2 && sleve::load_shape(argv[1]).info().closed ? 0 : 1; }
