using Sbix.Runtime;
using Sbix.Trees;

namespace Sbix.Drawing;

/// <summary>
/// A tree and all that is to be marked on it, apart from any layout. A figure, the page and iTOL's files each show
/// this.
/// </summary>
internal sealed record Annotation(Tree Tree, TipDecoration Tips)
{
    public IReadOnlyList<NamedClade> Clades { get; init; } = [];

    public CladeStyle CladeStyle { get; init; } = CladeStyle.Bracket;

    /// <summary>The nodes that are drawn as triangles, in preorder. None is below another.</summary>
    public IReadOnlyList<int> Triangles { get; init; } = [];

    public SupportDots? Dots { get; init; }

    public BranchCut? Cut { get; init; }

    /// <exception cref="FormatException">A template, a colour or a threshold is faulty.</exception>
    public static Annotation Of(Tree tree, FigureOptions options, RunContext context)
    {
        options.Validate();
        if (
            Rooting.HasLengths(tree)
            && Enumerable.Range(1, tree.NodeCount - 1).Any(node => tree.Length(node) is null or < 0)
        )
            context.Warn($"{tree.Source}: some branch lengths are negative or absent; they are drawn as 0");
        if (!Rooting.HasLengths(tree) && tree.NodeCount > 1 && tree.Length(1) is not null)
            context.Warn($"{tree.Source}: no branch is longer than 0, so only the topology is drawn");
        SupportScale.WarnOfOtherScale(tree, options.MinSupport, context);
        Tree given = tree;
        if (options.CollapseBelow is { } least)
            tree = WeakBranches.Collapse(tree, least, context);

        TipDecoration tips = options.Metadata?.For(tree.LeafNames(), context, options) ?? WithoutTable(tree, options);
        if (options.Layout == FigureLayout.Unrooted && tips.Clades is { } groups)
            tree = NamedClades.RootedOutside(tree, groups);
        if (options.MostTips < tree.LeafCount)
            tree = CollapsedClades.WithNarrowForks(tree, options.MostTips.Value);
        var colours = options.Colours?.ToDictionary(value => value.Key, value => Colour.Parse(value.Value)) ?? [];
        NamedClade[] clades = NamedClades.Of(tree, given, tips, options, colours, context);
        foreach (TipColours column in tips.Keyed)
            column.Recolour(colours);
        string[] unused =
        [
            .. colours
                .Keys.Except(tips.Keyed.SelectMany(column => column.Groups).Select(group => group.Name))
                .Except(clades.Select(clade => clade.Name)),
        ];
        if (unused.Length > 0)
            context.Warn(
                $"a colour is given for {TaxonIndex.Describe(unused)}, "
                    + "but no value or clade that is shown has that name"
            );
        return new Annotation(tree, tips)
        {
            Clades = clades,
            CladeStyle = options.CladeStyle,
            Triangles = CollapsedClades.Of(tree, clades, options, context),
            Dots = options.SupportDots is { } thresholds
                ? new SupportDots(thresholds, tree, options.MinSupport, context)
                : null,
            Cut = BranchCut.Of(tree, options, context),
        };
    }

    /// <summary>What stands at a leaf.</summary>
    public StyledText TextOf(int leaf) =>
        Tips.Labels?.GetValueOrDefault(Tree.Label(leaf) ?? "") ?? StyledText.Plain(Tree.Label(leaf) ?? "");

    /// <summary>For each node, the innermost named clade that it is part of.</summary>
    public NamedClade?[] CladeOfEachNode()
    {
        var found = new NamedClade?[Tree.NodeCount];
        foreach (NamedClade clade in Clades.OrderByDescending(clade => clade.Level))
            Array.ForEach(clade.Parts, top => found.AsSpan(top..Tree.SubtreeEnd(top)).Fill(clade));
        return found;
    }

    private static TipDecoration WithoutTable(Tree tree, FigureOptions options)
    {
        if (options.Labels is null)
            return TipDecoration.None;
        var template = new LabelTemplate(options.Labels);
        return template.Columns is [var column, ..]
            ? throw new FormatException($"the labels have the column {{{column}}}, so they need a table of metadata")
            : TipDecoration.None with
            {
                Labels = tree.LeafNames().ToDictionary(taxon => taxon, taxon => template.For(taxon, _ => "")),
            };
    }
}
