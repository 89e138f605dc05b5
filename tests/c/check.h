/* The few checks that the C tests need. A failure is printed, and the run goes on. */
#ifndef SLEVE_TESTS_CHECK_H
#define SLEVE_TESTS_CHECK_H

#include <math.h>
#include <sleve/sleve.h>
#include <string.h>

#define CHECK(condition) check((condition) != 0, #condition, __FILE__, __LINE__)
#define CHECK_OK(call) CHECK((call) == SLEVE_OK)
#define CHECK_NEAR(value, expected) CHECK(fabs((value) - (expected)) < 1e-5)
#define CHECK_FAILS(call, code, cause) CHECK((call) == (code) && strstr(sleve_last_error(), cause) != NULL)

void check(int holds, const char* text, const char* file, int line);

/* Make an empty list, and turn it into a shape while destroying it. */
sleve_parts* begin_shape(void);
sleve_shape* end_shape(sleve_parts* parts);

void test_shapes(void);
void test_queries(void);
void test_intersections(void);

#endif
