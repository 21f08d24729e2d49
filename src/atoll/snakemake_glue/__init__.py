"""Hand the plan to Snakemake's rules. Only this package reads Snakemake's own objects."""
