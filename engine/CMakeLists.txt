sleve_public_headers(sleve)
target_sources(sleve PRIVATE src/cache.cpp)
