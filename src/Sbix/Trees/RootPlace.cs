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

    /// <summary>
    /// Throws if no tree of these data can be rooted here, so that a long run need not end in that error.
    /// </summary>
    internal void Check(Dataset data)
    {
        if (outgroup is not null)
            Rooting.CheckOutgroup(data.Names, outgroup, data.Source);
    }

    internal Tree Apply(Tree tree, RunContext context)
    {
        if (outgroup is null && tree.LeafCount > 2 && !Rooting.HasLengths(tree))
            context.Warn(
                $"{tree.Source}: no branch has a positive length, so the midpoint is found by counting branches"
            );
        Tree rooted = outgroup is null
            ? Rooting.AtMidpoint(tree, tree.Source)
            : Rooting.AtOutgroup(tree, outgroup, tree.Source, context);
        string[] broken = [.. NamedClades(tree).Except(NamedClades(rooted)).Select(clade => clade.Name)];
        if (broken.Length > 0)
        {
            context.Warn(
                $"{tree.Source}: the new root changes what lies below {TaxonIndex.Describe(broken)}; "
                    + "names stay on their nodes, so check that these still fit"
            );
        }
        return rooted.From(tree.Source).WithWeight(tree.Weight);
    }

    /// <summary>Each named inner node, with a sum that stands for the taxa below it.</summary>
    private static IEnumerable<(string Name, long Taxa)> NamedClades(Tree tree)
    {
        var sums = new long[tree.NodeCount];
        for (int node = tree.NodeCount - 1; node > 0; node--)
        {
            if (tree.IsLeaf(node))
                sums[node] = (uint)(tree.Name(node) ?? "").GetHashCode(StringComparison.Ordinal);
            else if (tree.Name(node) is { } name)
                yield return (name, sums[node]);
            sums[tree.Parent(node)] += sums[node];
        }
    }
}
