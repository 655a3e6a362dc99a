"""One module a family; `registry` lists them."""
