"""Tables of data, read from files as people save them."""
