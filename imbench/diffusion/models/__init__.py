"""The diffusion models, one file each. A model's name is that of its file and of the function in it."""

from imbench.plug_ins import Registry

MODELS = Registry("diffusion model", __name__, "imbench.models")
