"""jDE on a population that halves, for Zamuda et al. (2013). Read variants.py, then loop.py."""

VARIANTS = ("dynnp-de", "jde-mms", "spsrdemms")
