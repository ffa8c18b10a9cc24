using Sbix.Runtime;
using Sbix.Trees;
using static System.FormattableString;

namespace Sbix.Drawing;

/// <summary>A named group of taxa.</summary>
/// <param name="Name">Plain text.</param>
/// <param name="Parts">The tops of the largest clades that it consists of; one, if it is a clade.</param>
/// <param name="Level">How many named clades lie within it, one inside the other.</param>
/// <param name="Colour">That of its marks.</param>
internal sealed record NamedClade(string Name, int[] Parts, int Level = 0, string Colour = Layer.Ink)
{
    /// <summary>A pale fill, which is paler for a clade that holds others.</summary>
    public string Shade => Drawing.Colour.Mixed(Colour, Drawing.Colour.White, Math.Min(0.93, 0.8 + (0.09 * Level)));
}

/// <summary>Finds the named clades of a tree, from a column of values or from a table of taxa that span them.</summary>
internal static class NamedClades
{
    /// <summary>
    /// The table counts on the <paramref name="given"/> tree, so that a clade has the same taxa once branches are
    /// collapsed.
    /// </summary>
    public static NamedClade[] Of(
        Tree tree,
        Tree given,
        TipDecoration tips,
        FigureOptions options,
        IReadOnlyDictionary<string, string> colours,
        RunContext context
    )
    {
        NamedClade[] clades =
        [
            .. tips.Clades is { } groups ? OfGroups(tree, groups) : [],
            .. options.CladeTable is { } table
                ? OfTable(given, table, context).SelectMany(members => OfGroups(tree, members))
                : [],
        ];
        string[] broken = [.. clades.Where(clade => clade.Parts.Length > 1).Select(clade => clade.Name)];
        if (broken.Length > 0)
            context.Warn(
                $"{tree.Source}: no clade as the tree is drawn, and so marked in parts: "
                    + TaxonIndex.Describe(broken, most: 20)
            );

        string[] looks = Palette.ForClades(tips.Keyed.Sum(column => column.LooksTaken));
        if (!options.CladeStyle.HasFlag(CladeStyle.Bracket) && clades.Length > looks.Length)
            context.Warn(
                Invariant($"{tree.Source}: {clades.Length} clades share {looks.Length} colours; ")
                    + "give them brackets too, which bear their names"
            );
        int[] levels = Levels(tree, clades);
        return
        [
            .. clades.Select(
                (clade, place) =>
                    clade with
                    {
                        Level = levels[place],
                        Colour = colours.GetValueOrDefault(clade.Name)
                            ?? (options.CladeStyle == CladeStyle.Bracket ? Layer.Ink : looks[place % looks.Length]),
                    }
            ),
        ];
    }

    /// <summary>
    /// An unrooted tree has its root anywhere. If that is within a group which one branch parts from the rest, it moves
    /// there.
    /// </summary>
    public static Tree RootedOutside(Tree tree, IReadOnlyDictionary<string, string> groups)
    {
        tree = Rerooting.Unrooted(tree).From(tree.Source);
        string?[] byRow = Array.ConvertAll(tree.LeafNames(), groups.GetValueOrDefault);
        Dictionary<string, int> sizes = groups.Values.CountBy(name => name).ToDictionary();
        var spans = new LeafSpans(tree);
        int[] runStarts =
        [
            .. Enumerable.Range(1, byRow.Length - 1).Where(row => byRow[row] != byRow[row - 1]),
            byRow.Length,
        ];
        for (int node = 1; node < tree.NodeCount && runStarts.Length > 1; node++)
        {
            // The leaves before and after the node must each be one run, of the same group, and all of it.
            var (start, end) = (spans.Start(node), spans.End(node));
            string? outside = byRow[start > 0 ? 0 : ^1];
            bool isRest =
                start <= runStarts[0] && (end == byRow.Length || (end >= runStarts[^2] && byRow[^1] == outside));
            if (
                isRest
                && outside is not null
                && sizes[outside] == byRow.Length - spans.Size(node)
                && sizes[outside] > 1
            )
                return Rerooting.OnEdge(tree, node, 0.5).From(tree.Source);
        }
        return tree;
    }

    private static NamedClade[] OfGroups(Tree tree, IReadOnlyDictionary<string, string> groups)
    {
        var shared = new string?[tree.NodeCount];
        for (int node = tree.NodeCount - 1; node >= 0; node--)
        {
            shared[node] =
                tree.IsLeaf(node) ? groups.GetValueOrDefault(tree.Label(node) ?? "")
                : tree.Children(node).All(child => shared[child] == shared[node + 1]) ? shared[node + 1]
                : null;
        }
        return
        [
            .. Enumerable
                .Range(0, tree.NodeCount)
                .Where(node => shared[node] is not null && (node == 0 || shared[tree.Parent(node)] is null))
                .GroupBy(node => shared[node]!, (name, tops) => new NamedClade(name, [.. tops]))
                .OrderBy(clade => clade.Name, StringComparer.Ordinal),
        ];
    }

    /// <summary>For each row, its taxa with its name. The first row is a header if it names no taxon.</summary>
    private static IEnumerable<Dictionary<string, string>> OfTable(Tree tree, CladeTable table, RunContext context)
    {
        var finder = new LeafFinder(tree);
        List<NamedClade> clades = [];
        foreach (var (place, (line, cells)) in table.Rows.Index())
        {
            string[] taxa = Array.FindAll(cells[1..], cell => cell.Length > 0);
            if (place == 0 && !Array.Exists(taxa, finder.Has))
            {
                context.Note(Invariant($"{table.Name}: line {line} is taken for a header"));
                continue;
            }
            if (cells[0].Length == 0 || taxa.Length == 0)
                throw new InputException(
                    table.Name,
                    line,
                    "a clade needs a name and two taxa that span it; complete the row"
                );
            if (clades.Exists(clade => clade.Name == cells[0]))
                throw new InputException(
                    table.Name,
                    line,
                    $"the name '{cells[0]}' is used twice; give each clade its own"
                );
            clades.Add(
                new NamedClade(
                    cells[0],
                    [tree.CommonAncestor(finder.Require(taxa, Invariant($"{table.Name}: line {line}")))]
                )
            );
            if (clades[^1].Parts is [0])
                context.Warn(
                    $"{table.Name}: '{cells[0]}' is the whole tree; check its taxa, and where the tree is rooted"
                );
            else if (clades.Find(clade => clade.Parts[0] == clades[^1].Parts[0]) is { } twin && twin.Name != cells[0])
                context.Warn($"{table.Name}: '{twin.Name}' and '{cells[0]}' are the same clade as the tree is rooted");
        }
        Dictionary<string, string> Members(NamedClade clade) =>
            tree.Subtree(clade.Parts[0])
                .Where(tree.IsLeaf)
                .ToDictionary(leaf => tree.Label(leaf) ?? "", _ => clade.Name);
        return clades.Count > 0
            ? clades.Select(Members)
            : throw new InputException(
                table.Name,
                "names no taxa of the tree; give each clade a row with its name and two taxa"
            );
    }

    /// <summary>Smaller clades first: each lies one level above the highest that it overlaps.</summary>
    private static int[] Levels(Tree tree, NamedClade[] clades)
    {
        var spans = new LeafSpans(tree);
        var levels = new int[clades.Length];
        var taken = new int[tree.LeafCount];
        foreach (var (place, clade) in clades.Index().OrderBy(clade => clade.Item.Parts.Sum(spans.Size)))
        {
            int[] leaves = [.. clade.Parts.SelectMany(top => Enumerable.Range(spans.Start(top), spans.Size(top)))];
            levels[place] = leaves.Max(leaf => taken[leaf]);
            Array.ForEach(leaves, leaf => taken[leaf] = levels[place] + 1);
        }
        return levels;
    }
}
