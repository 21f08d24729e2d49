# yaml-language-server: $schema=../../workflow/schemas/config.schema.json
# snakemake --cores 8 --configfile examples/designs/config.yaml
studies: [designs.yaml]
scale: paper # The study as written.
