using System.CommandLine;
using Sbix.Runtime;
using Sbix.Trees;

namespace Sbix.Cli.Commands;

/// <summary>The flags that root a tree.</summary>
internal sealed class RootingFlags(SbixCommand command)
{
    private readonly Option<bool> midpoint = command.AddSwitch(
        "--midpoint",
        "Root halfway between the two taxa that are furthest apart."
    );
    private readonly Option<string> outgroup = command.AddOption(
        "--outgroup",
        "NAMES",
        "Root on the branch to these taxa, separated by commas."
    );

    public bool IsSet(Flags flags) => flags.IsSet(midpoint) || flags.IsSet(outgroup);

    /// <summary>Throws if the flags cannot be used on any tree.</summary>
    public void Check(Flags flags)
    {
        if (flags.IsSet(midpoint) && flags.IsSet(outgroup))
            throw new UsageException("give --midpoint or --outgroup, not both");
        if (flags.Text(outgroup) is { } names && names.AsSpan().Trim(", ").IsEmpty)
            throw flags.Invalid(outgroup, "taxon names separated by commas");
    }

    /// <summary>Where the flags ask a tree of <paramref name="taxa"/> to be rooted, if anywhere.</summary>
    public RootPlace? Place(IReadOnlyList<string> taxa, Flags flags) =>
        flags.Text(outgroup) is { } names ? RootPlace.Outgroup(NameList.Split(names, taxa))
        : flags.IsSet(midpoint) ? RootPlace.Midpoint
        : null;

    /// <summary>The tree rooted as the flags ask, or as it is if they ask nothing.</summary>
    public Tree Apply(Tree tree, Flags flags, Session session) =>
        Place(tree.LeafNames(), flags) is { } place ? Phylogeny.Root(tree, place, session.Context) : tree;
}
