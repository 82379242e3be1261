"""The steps of `build.build_market`: each reads some tables, and reports what is wrong with them."""
