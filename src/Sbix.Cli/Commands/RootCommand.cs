using System.CommandLine;
using Sbix.Trees;

namespace Sbix.Cli.Commands;

internal sealed class RootCommand : SbixCommand
{
    private readonly Argument<string> trees;
    private readonly RootingFlags rooting;
    private readonly Option<bool> keepNegative;
    private readonly TreeOutputFlags output;

    public RootCommand()
        : base(
            "root",
            "Reroots trees. Support values stay on their branches, and names on their nodes.",
            "sbix root genes.nwk --outgroup Gallus,Anas -o rooted.nwk"
        )
    {
        trees = AddArgument("TREE", "A Newick or NEXUS file; every tree in it is rooted.");
        rooting = new RootingFlags(this);
        keepNegative = AddSwitch(
            "--keep-negative",
            "Keep negative branch lengths, which otherwise become 0 with a warning."
        );
        output = new TreeOutputFlags(this);
    }

    protected override void Run(Flags flags, Session session)
    {
        if (!rooting.IsSet(flags))
            throw new UsageException("say where the root goes, with --midpoint or --outgroup NAMES");
        rooting.Check(flags);
        output.Check(flags, session);

        // All are rooted before any is written, so that a bad tree leaves no partial output.
        Tree[] rooted =
        [
            .. TreeFiles
                .Read([flags.Text(trees)], session)
                .Select(tree =>
                    rooting.Apply(
                        flags.IsSet(keepNegative) ? tree : WithoutNegativeLengths(tree, flags, session),
                        flags,
                        session
                    )
                ),
        ];
        output.WarnOfLostWeights(rooted, flags.Text(trees), flags, session);
        output.Write(rooted, flags, session);
    }

    /// <summary>Neighbour joining leaves negative lengths, with which paths have no well-defined middle.</summary>
    private Tree WithoutNegativeLengths(Tree tree, Flags flags, Session session)
    {
        if (!Enumerable.Range(0, tree.NodeCount).Any(node => tree.Length(node) < 0))
            return tree;
        session.Warn($"{flags.Text(trees)}: negative branch lengths were set to 0; --keep-negative keeps them");
        return tree.WithLengths(length => length < 0 ? 0 : length);
    }
}
