using Sbix.Runtime;

namespace Sbix.Trees;

/// <summary>Where a tree is to be rooted.</summary>
public sealed class RootPlace
{
    private readonly string[]? outgroup;

    private RootPlace(string[]? outgroup) => this.outgroup = outgroup;

    /// <summary>Halfway between the two taxa that are furthest apart.</summary>
    public static RootPlace Midpoint { get; } = new(null);

    /// <summary>On the branch to these taxa.</summary>
    public static RootPlace Outgroup(params IEnumerable<string> names) => new([.. names]);

    /// <summary>Throws if no tree of these data can be rooted here, so that a long run need not end in that error.</summary>
    internal void Check(Dataset data)
    {
        if (outgroup is not null)
            Rooting.CheckOutgroup(data.Names, outgroup, data.Source);
    }

    internal Tree Apply(Tree tree, RunContext context)
    {
        if (outgroup is not null)
            return Rooting.AtOutgroup(tree, outgroup, tree.Source, context).From(tree.Source);
        if (tree.LeafCount > 2 && !Rooting.HasLengths(tree))
            context.Warn($"{tree.Source}: no branch has a positive length, so the midpoint is found by counting branches");
        return Rooting.AtMidpoint(tree, tree.Source).From(tree.Source);
    }
}
