problems:
  - {objective: "own.py:bowl", bounds: [-5, 5]}
  - {objective: "reads.py:listed", bounds: [-5, 5], data: [shift.txt]}
  - {objective: "reads.py:unlisted", bounds: [-5, 5]}
  - {objective: "cached.py:frozen", bounds: [-5, 5], data: [shift.txt]}
dimensions: [2]
runs: 1
budget: 50
experiments:
  main:
    configurations: [{algorithm: "own.py:sample"}]
