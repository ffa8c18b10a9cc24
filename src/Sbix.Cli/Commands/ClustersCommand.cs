using System.CommandLine;
using Sbix.Clustering;
using Sbix.Formats;

namespace Sbix.Cli.Commands;

internal sealed class ClustersCommand : SbixCommand
{
    private readonly Resources resources = new();
    private readonly Argument<string[]> input;
    private readonly Option<string> threshold;
    private readonly Option<string> linkage;
    private readonly Option<string> previous;
    private readonly Option<string> leastShared;
    private readonly ModelFlags model;
    private readonly InputFlags reading;

    public ClustersCommand()
        : base(
            "clusters",
            "Sorts samples into clusters by their distances, as a TSV table with a column for each threshold.",
            "sbix clusters snps.fasta --model snp --threshold 5,10,25 -o clusters.tsv"
        )
    {
        input = AddInputs(
            "Any data that 'sbix dist' takes, or one tree, whose path lengths count; - for standard input."
        );
        threshold = AddOption(
            "--threshold",
            "T,...",
            "Link pairs at this distance or less, in the unit of --model: SNPs with snp, and alleles for cgMLST."
        );
        linkage = AddOption(
            "--linkage",
            "RULE",
            "single: a chain of links makes a cluster. complete: every pair in it is linked. [default: single]"
        );
        previous = AddOption(
            "--previous",
            "FILE",
            "Keep the names of this earlier table, and report merges and new clusters."
        );
        leastShared = AddOption(
            "--min-shared",
            "SHARE",
            "Link no pair that shares less of a full sample's sites or loci. [default: 0.5]"
        );
        model = new ModelFlags(this);
        reading = new InputFlags(this);
    }

    protected override void Run(Flags flags, Session session)
    {
        var options = new ClusterOptions
        {
            Thresholds = flags.Numbers(threshold, 0, 1e12)
                ?? throw new UsageException("say how near the samples of a cluster are, with --threshold"),
            Linkage = flags.Choice<Linkage>(linkage) ?? default,
            Previous = flags.Text(previous) is { } path ? session.Input(path) : null,
            Distances = model.ToOptions(flags, session),
        };
        options = options with { LeastShared = flags.Number(leastShared, 0, 1) ?? options.LeastShared };
        session.WarnIfNamedLike("a table with tabs", "name it .tsv", ".csv", ".xlsx");
        InputFile[] files = [.. flags.Texts(input).Select(session.Input)];
        ReadOptions readOptions = reading.ToOptions(flags, options.Distances.Model) with { TakesOneTree = true };
        Dataset data = InferCommand.Only(Phylogeny.ReadTogether(files, readOptions, session.Context), Name);
        ClusterResult result = Phylogeny.Cluster(data, options, session.Context);
        session.WriteResult(result.Write);
        session.Note(result.Settings);
        foreach (string change in result.Changes)
            session.Note(change);
        session.Note(resources.ToString());
    }
}
