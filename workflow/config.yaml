# Defaults. Override them with --config KEY=VALUE or --configfile FILE.

# Sequence files, one data set in each: a path, a pattern such as "genes/*.fasta", or a list of either.
inputs: []
# Whether the inputs are unaligned genes, to be aligned first; and flags for that, such as "--codons".
align: false
align_flags: ""
# Whether the gene trees also give a species tree; and flags for that, such as "--outgroup A".
species_tree: false
species_flags: ""
# The folder for the trees, the replicates and the logs.
results: results
# Bootstrap replicates for each data set, and how many of them one job makes.
replicates: 100
replicates_per_job: 25
# felsenstein or transfer.
support: felsenstein
# Flags for every `sbix infer`, such as "--model k80 --seed 7".
flags: ""
# "--midpoint" or "--outgroup NAMES".
root: ""
# The command, and the threads of one job.
sbix: sbix
threads: 1
