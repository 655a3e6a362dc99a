"""The estimation methods of the parametric families, one module each."""
