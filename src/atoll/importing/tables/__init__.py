"""A table is a block of numbers with levels of labels above it and beside it, and each level has one role.

Words choose a reading. The numbers can only cast doubt on it, and then the table is refused.
"""
