using Sbix.Benchmarks;

const string Usage = """
    Usage: dotnet run --project benchmarks/Sbix.Benchmarks -c Release -- BENCHMARK
      kernel                     the quartet kernel by vector width and threads
      speed                      whole runs on simulated data, beside the peers
      each                       1,000 small alignments in one call, beside a loop of FastTree
      scale [deep]               10,000, 100,000 and 1,000,000 taxa
      peers                      missed splits and time beside FastTree, VeryFastTree and IQ-TREE
      published INDEX GROUP      log-likelihoods against the best known, beside IQ-TREE --fast
      analysis INDEX NAME...     model, tree and ultrafast bootstrap beside iqtree2 -m MFP -B 1000
      align                      unaligned genes beside MAFFT with FastTree, and Kalign
      align dna|protein COUNT    the same on one large set; the peers take hours on 100,000
      align genomes              1,000 genomes added to a reference, beside MAFFT
      pipelines                  Augur and QIIME 2, with FastTree and with our stand-in
      ultrafast                  the ultrafast bootstrap on 5,000 taxa, and on 200,000 sites
      threads                    how well one run uses two cores
      long                       100 taxa by up to 1,000,000 sites
      graft [TREE...]            large trees against their parts
      add [TREE...]              added taxa against a fresh run
      agreement                  log-likelihoods and local support beside IQ-TREE and phangorn
      real ALIGNMENT...          large DNA alignments beside RapidNJ, with parsimony lengths
      accuracy INDEX [fasttree]  missed splits on an index of alignments; also FastTree's time if asked
      stages [INDEX]             the default with each stage left out in turn
      paper                      the paper's model beside ape's fastme.bal, and default against exact
      anneal                     annealing schedules beside the greedy search
      support                    how well margins, bootstrap and taxon frustration point to errors
      kinds [PART...]            genomes, genotypes, alleles beside mash, PLINK, cgmlst-dists;
                                 clusters, many-genomes, many-sites, many-loci
      mrbayes [REPLICATES]       accuracy and time beside MrBayes
    Whole runs take `sbix` and the peers from PATH, and need GNU time. A peer that is not there is left out.
    """;

using var bench = new Workbench();
switch (args)
{
    case ["kernel"]:
        KernelBenchmark.Run();
        break;
    case ["speed"]:
        new SpeedBenchmark(bench).Simulated();
        break;
    case ["each"]:
        new SpeedBenchmark(bench).ManyAlignments();
        break;
    case ["scale"] or ["scale", "deep"]:
        new SpeedBenchmark(bench).Scale(isDeep: args.Length > 1);
        break;
    case ["peers"]:
        new PeerBenchmark(bench).Run();
        break;
    case ["published", var index, var group] when Peers.IqTreeProgram is not null:
        new PublishedBenchmark(bench).Run(index, group);
        break;
    case ["analysis", var index, _, ..] when Peers.IqTreeProgram is not null:
        new AnalysisBenchmark(bench).Run(index, args[2..]);
        break;
    case ["align"]:
        new AlignBenchmark(bench).Genes();
        break;
    case ["align", "dna" or "protein", var count] when int.TryParse(count, out int taxa):
        new AlignBenchmark(bench).Large(isProtein: args[1] == "protein", taxa);
        break;
    case ["align", "genomes"]:
        new AlignBenchmark(bench).Genomes();
        break;
    case ["pipelines"]:
        new PipelineBenchmark(bench).Run();
        break;
    case ["ultrafast"]:
        new EngineBenchmark(bench).Ultrafast();
        break;
    case ["threads"]:
        new EngineBenchmark(bench).Threads();
        break;
    case ["long"]:
        new EngineBenchmark(bench).LongAlignments();
        break;
    case ["graft", ..]:
        GraftBenchmark.Run(args[1..]);
        break;
    case ["add", ..]:
        GraftBenchmark.RunAdditions(args[1..]);
        break;
    case ["agreement"]:
        new AgreementBenchmark(bench).Run();
        break;
    case ["real", _, ..]:
        new SpeedBenchmark(bench).Real(args[1..]);
        break;
    case ["accuracy", var index, .. var rest] when rest is [] or ["fasttree"]:
        AccuracyBenchmark.Run(bench, index, rest.Length > 0);
        break;
    case ["stages", .. var rest] when rest.Length <= 1:
        StageBenchmark.Run(rest.FirstOrDefault());
        break;
    case ["paper"]:
        PaperBenchmark.Run(bench);
        break;
    case ["anneal"]:
        AnnealingBenchmark.Run();
        break;
    case ["support"]:
        SupportBenchmark.Run();
        break;
    case ["kinds", .. var parts] when new KindsBenchmark(bench).Run(parts):
        break;
    case ["mrbayes"]:
        MrBayesBenchmark.Run(bench, 3);
        break;
    case ["mrbayes", var count] when int.TryParse(count, out int replicates) && replicates > 0:
        MrBayesBenchmark.Run(bench, replicates);
        break;
    default:
        Console.Error.WriteLine(Usage);
        return 2;
}
return 0;
