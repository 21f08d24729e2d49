"""Fitness-diversity migration, for article PI of Weber (2010). Read variants.py, then loop.py."""

VARIANTS = ("fd-ca", "fd-pso", "fd-de", "fd-es")
