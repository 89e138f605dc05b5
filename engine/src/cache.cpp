#include <sleve/query.hpp>
