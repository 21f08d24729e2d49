"""A table is a block of numbers with levels of labels above it and beside it, and each level has one role.

Words choose the roles. Where the numbers cast doubt on them, the table is refused.
"""
