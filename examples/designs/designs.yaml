# yaml-language-server: $schema=../../workflow/schemas/study.schema.json
title: A variant of L-SHADE on engineering designs

# There are no `dimensions`: each problem runs in its own, and all are ranked together.
problems:
  - {suite: designs, functions: [welded-beam, pressure-vessel, spring, speed-reducer, three-bar-truss]}
  - objective: column.py:cost
    name: column
    bounds: [[2, 14], [0.2, 0.8]]
    constraints: column.py:CONSTRAINTS
budget: 10000
runs: 25

scales:
  quick: {runs: 5}
  smoke:
    at_most: {runs: 2, budget: 600}

experiments:
  designs:
    configurations:
      # The variant knows nothing of constraints. The engine applies the feasibility rules for it.
      - {label: Mine, algorithm: "../own-variant/ranked_lshade.py:ALGORITHM"}
      - {algorithm: lshade}
      - {algorithm: jde}
    outputs:
      - {kind: design_table, name: best-designs}
      - {kind: comparison_table, name: values, options: {control: Mine}}
      - {kind: success_table, name: success}
      - {kind: critical_difference, name: ranks}
      - {kind: convergence, name: convergence}
