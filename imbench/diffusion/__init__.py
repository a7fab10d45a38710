"""How influence spreads: a network, its diffusion model, and the kernels that the models are built from."""
