# Snakemake loads this by itself, also beside another profile, so it holds nothing that depends on the site.

# The default scheduler solves an integer program at every step, which doubles the cost of a job to Snakemake.
scheduler: greedy
# Files appear whole or not at all, so whatever was under way when Snakemake was killed can simply be made again.
rerun-incomplete: true
# One progress bar on a terminal, and a line for each job in a log. --verbose or -p brings back Snakemake's usual lines.
logger: atoll
