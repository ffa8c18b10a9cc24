using System.CommandLine;
using Sbix.Formats;
using Sbix.Inference;
using Sbix.Runtime;
using Sbix.Trees;
using static System.FormattableString;

namespace Sbix.Cli.Commands;

internal sealed class AddCommand : SbixCommand
{
    private readonly Resources resources = new();
    private readonly Argument<string> tree;
    private readonly Argument<string[]> input;
    private readonly Option<bool> keep;
    private readonly ModelFlags model;
    private readonly LikelihoodFlags likelihood;
    private readonly PartitionFlags partitions;
    private readonly Option<string> seed;
    private readonly InputFlags reading;
    private readonly SavedAlignment saved;
    private readonly TreeOutputFlags output;

    public AddCommand()
        : base(
            "add",
            "Extends a tree with new taxa, and repairs it around them.",
            "sbix add old.nwk old-and-new.fasta -o new.nwk"
        )
    {
        tree = AddArgument("TREE", "The tree to extend.");
        input = AddInputs(
            "Data of any kind that infer takes, with all of the tree's taxa and the new ones; "
                + "or the old alignment, and then a file of unaligned new sequences."
        );
        keep = AddSwitch("--keep-topology", "Leave the old taxa related exactly as they are.");
        model = new ModelFlags(this);
        likelihood = new LikelihoodFlags(this);
        partitions = new PartitionFlags(this);
        seed = AddSeed();
        reading = new InputFlags(this);
        saved = new SavedAlignment(this);
        output = new TreeOutputFlags(this);
    }

    protected override void Run(Flags flags, Session session)
    {
        output.Check(flags, session);
        InferenceOptions options = likelihood.AddTo(model.ToOptions(flags, session), flags, session) with
        {
            Seed = flags.Seed(seed) ?? 1,
            KeepTopology = flags.IsSet(keep),
        };
        ReadOptions readOptions = reading.ToOptions(flags, options.Model) with
        {
            AlignEffort = options.Effort,
            HasNewcomers = true,
        };
        InputFile? partitionFile = partitions.File(flags, session);
        InputFile treeFile = session.Input(flags.Text(tree));
        var (old, data) = ReadBoth(
            treeFile,
            [.. flags.Texts(input).Select(session.Input)],
            readOptions,
            session.Context
        );
        data = saved.Keep([data], flags, session).Single();
        options = PartitionFlags.AddTo(options, partitionFile, data, session.Context);
        output.Write([Phylogeny.Add(old, data, options, session.Context)], flags, session);
        if (data.Names.Count - old.LeafCount is > 0 and var added)
            session.Note(
                Invariant($"Added {added:N0} {(added == 1 ? "taxon" : "taxa")} to {old.LeafCount:N0}; ")
                    + "branch lengths are new, and support values are dropped"
            );
        session.Note(resources.ToString());
    }

    /// <summary>
    /// Reading is much of a small addition's time, so the files are read side by side. The tree's warnings wait, to
    /// keep one order.
    /// </summary>
    private static (Tree Old, Dataset Data) ReadBoth(
        InputFile treeFile,
        InputFile[] dataFiles,
        ReadOptions options,
        RunContext context
    )
    {
        List<string> treeWarnings = [];
        Task<Tree> reading = Task.Run(() =>
            Phylogeny.ReadTree(treeFile, context with { Threads = 1, Warn = treeWarnings.Add, Progress = null })
        );
        Dataset data = InferCommand.Only(Phylogeny.ReadTogether(dataFiles, options, context), "add");
        Tree old = reading.GetAwaiter().GetResult();
        treeWarnings.ForEach(context.Warn);
        return (old, data);
    }
}
