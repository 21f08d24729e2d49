# yaml-language-server: $schema=../workflow/schemas/config.schema.json

# smoke, quick, reference or paper.
scale: quick
# Names from studies/ or competitions/, or paths of study files. null is all of studies/.
studies: [mine.yaml]
# Seeds of one configuration in a job. null packs jobs by planned work.
runs_per_job: null
# Runs in this folder count as made. null makes them all again.
archive: reports/reference
# Settings that win over a study's own, such as {fister2021: {runs: 5}}.
overrides: {}
