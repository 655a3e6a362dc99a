"""The Workshop page: one panel of experts, and the agenda of quantities."""
