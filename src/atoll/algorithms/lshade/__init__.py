"""L-SHADE and its descendants, whose populations shrink. Read lshade.py, then generation.py."""

IN_OWN_FILES = ("lshade", "jso", "lshade-spacma", "lshade-cnepsin", "nl-shade-lbc", "epsilon-lshade")
