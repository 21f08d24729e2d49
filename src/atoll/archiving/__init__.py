"""The archive's two commands, which work without Snakemake."""
