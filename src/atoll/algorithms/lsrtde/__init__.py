"""L-SRTDE and its descendants, which steer by the share of trials that succeed. Read lsrtde.py, then front.py."""

IN_OWN_FILES = ("lsrtde", "rde26", "rdex")
