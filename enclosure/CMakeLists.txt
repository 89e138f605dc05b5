sleve_public_headers(sleve)
