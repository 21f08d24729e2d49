# Read the studies, see which runs are stored, and plan the rest. docs/running.md says how.

from atoll.snakemake_glue.invocation import any_of
from atoll.snakemake_glue.snakefile import atoll_command, invocation_for, refuse_immediate_submit
from atoll.study import paths

INVOCATION = invocation_for(workflow, config)
REPORTS = INVOCATION.reports
ATOLL = atoll_command(workflow)
ENVIRONMENT = "../envs/atoll.yaml"


class Steps:
    """The steps of one rule, whose targets differ in the wildcard `stem`. No other path matches the rule."""

    def __init__(self, rule_name, pattern):
        self.pattern = pattern
        start, _, end = pattern.partition("{stem}")
        self.stems = any_of(
            step.target.removeprefix(start).removesuffix(end) for step in INVOCATION.steps_of(rule_name)
        )

    def step(self, wildcards):
        return INVOCATION.steps[self.pattern.format(stem=wildcards.stem)]

    def inputs(self, wildcards):
        refuse_immediate_submit(workflow)
        return self.step(wildcards).inputs

    def runs(self, wildcards):
        """The order names the stored files, so their dates play no part."""
        return [path if path in INVOCATION.planned else ancient(path) for path in self.inputs(wildcards)]

    def order(self, wildcards):
        return INVOCATION.order_file(self.step(wildcards).target)

    def message(self, wildcards):
        return self.step(wildcards).message

    def caption(self, wildcards):
        return REPORTS.caption(self.step(wildcards))


def reported(path, subcategory, caption):
    """The file, marked for snakemake --report with its study as the category."""

    def parts(wildcards):
        return path.format(**wildcards).rpartition(".")[0].split("/")

    return report(
        path,
        caption=f"../report/{caption}.rst",
        category=lambda wildcards: parts(wildcards)[-2],
        subcategory=subcategory,
        labels=lambda wildcards: {"name": parts(wildcards)[-1]},
    )
