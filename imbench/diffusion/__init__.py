"""How influence spreads: probabilities, diffusion models and their kernels."""
