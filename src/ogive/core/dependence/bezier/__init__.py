"""The bivariate Bézier: two inputs with any curves, joined by a Bernstein copula."""
