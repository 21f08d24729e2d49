"""Single populations, the papers' baselines. Each is one file; jde.py is a short model."""

IN_OWN_FILES = ("de", "jde", "sade", "dewsacc", "random-search", "epsilon-de")
