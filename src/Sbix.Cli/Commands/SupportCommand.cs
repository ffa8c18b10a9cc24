using System.CommandLine;
using Sbix.Trees;

namespace Sbix.Cli.Commands;

internal sealed class SupportCommand : SbixCommand
{
    private readonly Argument<string> tree;
    private readonly Argument<string[]> replicates;
    private readonly SupportFlags support;
    private readonly Option<bool> consensus;
    private readonly TreeOutputFlags output;

    public SupportCommand()
        : base(
            "support",
            "Labels a tree with its support among replicate trees, in per cent.",
            "sbix support genes.nwk replicates.nwk --tbe"
        )
    {
        tree = AddArgument("TREE", "The tree to label; its order, root and lengths are kept.");
        replicates = Added(
            new Argument<string[]>("REPLICATES")
            {
                Description = "Files of replicate trees.",
                DefaultValueFactory = _ => [],
            }
        );
        support = new SupportFlags(this);
        consensus = AddSwitch(
            "--consensus",
            "Write the majority-rule consensus of the trees in all the files; give only replicates, and no TREE."
        );
        output = new TreeOutputFlags(this);
    }

    protected override void Run(Flags flags, Session session)
    {
        output.Check(flags, session);
        output.Write([flags.IsSet(consensus) ? Consensus(flags, session) : Labelled(flags, session)], flags, session);
    }

    private Tree Labelled(Flags flags, Session session)
    {
        SupportMeasure measure = support.Measure(flags);
        if (flags.Texts(replicates).Length == 0)
            throw new UsageException("name at least one file of replicate trees after TREE");
        return Phylogeny.Support(
            TreeFiles.ReadOne(flags.Text(tree), session),
            TreeFiles.Read(flags.Texts(replicates), session),
            measure,
            session.Context
        );
    }

    private Tree Consensus(Flags flags, Session session)
    {
        if (support.Measure(flags) != SupportMeasure.Felsenstein)
            throw new UsageException(
                "a consensus is labelled with split frequencies; for transfer support, "
                    + "run 'sbix support --tbe' on it afterwards"
            );
        return Phylogeny.Consensus(
            TreeFiles.Read([flags.Text(tree), .. flags.Texts(replicates)], session),
            session.Context
        );
    }
}
