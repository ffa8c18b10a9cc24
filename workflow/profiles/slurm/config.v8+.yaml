# Snakemake 8 and later take this file in place of config.yaml, and need the package snakemake-executor-plugin-slurm.
# It follows their documentation, and has not been run.
# Add slurm_partition and slurm_account to the resources if your cluster needs them. The runtime is in minutes.
executor: slurm
default-resources:
  mem_mb: 4000
  runtime: 240
jobs: 100
latency-wait: 60
rerun-incomplete: true
