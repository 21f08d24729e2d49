# For snakemake --sdm conda. The versions are those of envs/requirements.lock. The rules bring Atoll itself.
channels:
  - conda-forge
dependencies:
  - python=3.11
  - pip
  - pip:
      - charset-normalizer==3.5.3
      - clevercsv==0.8.5
      - cloudpickle==3.1.3
      - jinja2==3.1.6
      - joblib==1.6.0
      - jsonschema==4.26.0
      - llvmlite==0.50.0
      - markdown-it-py==4.4.0
      - matplotlib==3.11.2
      - numba==0.68.1
      - numpy==2.4.6
      - opfunu-core==2026.0
      - pandas==3.1.2
      - pillow==13.0.0
      - pyarrow==26.0.1
      - pylatexenc==2.11
      - python-calamine==0.11.0
      - ruamel.yaml==0.19.1
      - scikit-posthocs==0.19.0
      - scipy==1.17.1
      - tqdm==4.70.2
