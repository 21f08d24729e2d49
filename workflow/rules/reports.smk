FIGURES = Steps("figure", f"{REPORTS.folder}/{{stem}}.pdf")
VERDICTS = Steps("verdicts", f"{REPORTS.folder}/{{stem}}.csv")
SHOWN = {".csv": "Tables", ".png": "Figures"}


rule figure:
    """Draw one figure."""
    input:
        FIGURES.inputs,
    output:
        pdf=FIGURES.pattern,
        png=reported(f"{REPORTS.folder}/{{stem}}.png", "Figures", "output"),
    log:
        f"logs/{REPORTS.folder}/{{stem}}.log",
    wildcard_constraints:
        stem=FIGURES.stems,
    localrule: True
    conda:
        ENVIRONMENT
    params:
        atoll=ATOLL,
        order=FIGURES.order,
        message=FIGURES.message,
        caption=FIGURES.caption,
    message:
        "{params.message}"
    shell:
        "{params.atoll} step {params.order:q} {output.pdf:q} --log {log:q}"


# Starting Python takes longer than writing a table, so an experiment's tables share a job. A figure with an SVG file
# has more outputs than the rule above.
for step in INVOCATION.steps_of("tables") + INVOCATION.steps_of("svg"):

    rule:
        name:
            f"{step.rule}.{step.name}"
        input:
            step.inputs,
        output:
            [reported(path, SHOWN[path[-4:]], "output") if path[-4:] in SHOWN else path for path in step.outputs],
        log:
            f"logs/{REPORTS.folder}/{step.rule}.{step.name}.log",
        localrule: True
        conda:
            ENVIRONMENT
        params:
            atoll=ATOLL,
            order=lambda wildcards, target=step.target: INVOCATION.order_file(target),
            target=lambda wildcards, output: output[0],
            message=lambda wildcards, step=step: step.message,
            caption=lambda wildcards, step=step: REPORTS.caption(step),
        message:
            "{params.message}"
        shell:
            "{params.atoll} step {params.order:q} {params.target:q} --log {log:q}"


rule verdicts:
    """Decide one study's claims."""
    input:
        VERDICTS.inputs,
    output:
        reported(VERDICTS.pattern, "Verdicts", "verdicts"),
    log:
        f"logs/{REPORTS.folder}/{{stem}}.log",
    wildcard_constraints:
        stem=VERDICTS.stems,
    localrule: True
    conda:
        ENVIRONMENT
    params:
        atoll=ATOLL,
        order=VERDICTS.order,
        message=VERDICTS.message,
    message:
        "{params.message}"
    shell:
        "{params.atoll} step {params.order:q} {output:q} --log {log:q}"


rule index:
    """Write the page, and the verdicts in Markdown."""
    input:
        INVOCATION.steps[REPORTS.index].inputs,
    output:
        page=REPORTS.index,
        markdown=INVOCATION.steps[REPORTS.index].outputs[1],
    log:
        f"logs/{REPORTS.folder}/index.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        atoll=ATOLL,
        order=lambda wildcards: INVOCATION.order_file(REPORTS.index),
    message:
        INVOCATION.steps[REPORTS.index].message
    shell:
        "{params.atoll} step {params.order:q} {output.page:q} --log {log:q}"


for study in INVOCATION.plan.studies:

    rule:
        name:
            study.name
        input:
            INVOCATION.study_targets(study),
        localrule: True
        message:
            f"{study.name}: its figures and tables are in {REPORTS.folder}/{study.name}"
