using Sbix.Runtime;
using Sbix.Trees;

namespace Sbix.Drawing;

/// <summary>Chooses the clades that are drawn as triangles.</summary>
internal static class CollapsedClades
{
    public static int[] Of(Tree tree, NamedClade[] clades, FigureOptions options, RunContext context)
    {
        HashSet<int> asked = options.Collapsed is { } names ? Named(tree, clades, names) : [];
        if (asked.Contains(0))
            throw new InputException(
                tree.Source,
                "a clade that is to be collapsed is the whole tree; check where it is rooted"
            );
        bool[] isOpen = Opened(tree, clades, asked, options.MostTips ?? int.MaxValue);
        bool IsShown(int node) => node == 0 || isOpen[tree.Parent(node)];
        string[] hidden = [.. clades.Where(clade => !Array.Exists(clade.Parts, IsShown)).Select(clade => clade.Name)];
        if (hidden.Length > 0 && options.MostTips is not null)
            context.Warn($"{tree.Source}: hidden within triangles: {TaxonIndex.Describe(hidden)}; allow more tips");
        return
        [
            .. Enumerable
                .Range(1, tree.NodeCount - 1)
                .Where(node => IsShown(node) && !isOpen[node] && !tree.IsLeaf(node)),
        ];
    }

    /// <summary>
    /// A polytomy with more children than there may be tips could never be opened. So all but its largest children are
    /// gathered on a branch of no length.
    /// </summary>
    public static Tree WithNarrowForks(Tree tree, int mostTips)
    {
        int widest = Math.Max(3, mostTips / 4);
        var spans = new LeafSpans(tree);
        var builder = TreeBuilder.CopyOf(tree);
        double? none = Rooting.HasLengths(tree) ? 0 : null;
        foreach (int node in Enumerable.Range(0, tree.NodeCount).Where(node => tree.Children(node).Skip(widest).Any()))
        {
            int bundle = builder.Add(node, length: none);
            foreach (int child in tree.Children(node).OrderByDescending(spans.Size).Skip(widest - 1))
                builder.SetParent(child, bundle);
        }
        return builder.Build().From(tree.Source);
    }

    private static HashSet<int> Named(Tree tree, NamedClade[] clades, string list)
    {
        ILookup<string, int> tops = clades
            .SelectMany(clade => clade.Parts.Select(top => (clade.Name, top)))
            .Concat(
                Enumerable
                    .Range(0, tree.NodeCount)
                    .Where(node => !tree.IsLeaf(node) && tree.Name(node) is not null)
                    .Select(node => (Name: tree.Name(node)!, top: node))
            )
            .ToLookup(part => part.Name, part => part.top);
        string[] known = [.. tops.Select(parts => parts.Key)];
        List<string> names = NameList.Split(list, known);
        string[] unknown = [.. names.Except(known)];
        string remedy =
            known.Length > 0 ? $"choose from {TaxonIndex.Describe(known, most: 20)}" : "name the clades first";
        return unknown.Length == 0
            ? [.. names.SelectMany(name => tops[name])]
            : throw new InputException(tree.Source, $"no clade is named {TaxonIndex.Describe(unknown)}; {remedy}");
    }

    /// <summary>
    /// Opens nodes from the root down while the tips fit: first those that hide a named clade, and otherwise the
    /// largest, so that the triangles come out about equal. The way to a large named clade goes before that to a small
    /// one.
    /// </summary>
    private static bool[] Opened(Tree tree, NamedClade[] clades, HashSet<int> closed, int mostTips)
    {
        var spans = new LeafSpans(tree);
        var largestHidden = new int[tree.NodeCount];
        HashSet<int> tops = [.. clades.Select(clade => clade.Parts.MaxBy(spans.Size)), .. closed];
        for (int node = tree.NodeCount - 1; node > 0; node--)
        {
            ref int above = ref largestHidden[tree.Parent(node)];
            above = Math.Max(above, tops.Contains(node) ? spans.Size(node) : largestHidden[node]);
        }
        var isOpen = new bool[tree.NodeCount];
        PriorityQueue<int, (int, int, int)> waiting = new([(0, default)]);
        for (int tips = 1; waiting.TryDequeue(out int node, out _); )
        {
            int more = tree.Children(node).Count() - 1;
            if (tree.IsLeaf(node) || closed.Contains(node) || more > mostTips - tips)
                continue;
            (isOpen[node], tips) = (true, tips + more);
            foreach (int child in tree.Children(node))
                waiting.Enqueue(child, (-largestHidden[child], -spans.Size(child), child));
        }
        return isOpen;
    }
}
