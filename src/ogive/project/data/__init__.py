"""A project’s data sets, and the samples that inputs take from them."""
