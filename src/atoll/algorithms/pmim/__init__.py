"""Islands that merge, for Arellano-Verdejo et al. (2017). Read variants.py, then loop.py."""

VARIANTS = ("pmim", "island-model", "single-population")
