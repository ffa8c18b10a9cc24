using System.Net;
using Sbix.Formats;
using Sbix.Runtime;
using Sbix.Trees;
using static System.FormattableString;

namespace Sbix.Drawing;

/// <summary>An annotation as the files of the Interactive Tree Of Life (Letunic and Bork 2024).</summary>
internal sealed class ItolFiles(Annotation annotation, RunContext context)
{
    private const string Square = "1";
    private const string Circle = "2";

    /// <summary>iTOL's numbers for a circle, a square, a triangle and, in place of our diamond, a star.</summary>
    private static readonly string[] Shapes = [Circle, Square, "4", "3"];

    private readonly Tree tree = annotation.Tree;

    public IEnumerable<(string Name, string Text)> All()
    {
        TipDecoration tips = annotation.Tips;
        if (Array.Find(tree.LeafNames(), name => name.Contains('|') || name.StartsWith('#')) is { } awkward)
            context.Warn(
                $"{tree.Source}: iTOL's files give | and # a meaning, "
                    + $"so it may not find taxa such as '{awkward}'; rename them"
            );
        yield return ("tree.nwk", Newick.Write(tree) + "\n");
        if (tips.Labels is not null)
            yield return (
                "labels.txt",
                File("LABELS", [], tree.Leaves().Select(string[] (leaf) => [Id(leaf), Markup(annotation.TextOf(leaf))]))
            );
        if (tips.Markers is { } markers)
            yield return (
                "markers.txt",
                Symbols(markers.Title, markers.Groups, leaf =>
                    tree.IsLeaf(leaf) ? markers.GroupOf(tree.Label(leaf)) : null
                )
            );
        foreach (var (place, strip) in tips.Strips.Where(strip => strip.Heat is null).Index())
            yield return (Invariant($"strip{place + 1}.txt"), Strip(strip));
        if (tips.Heat is { } heat)
            yield return ("heatmap.txt", HeatMap(heat, [.. tips.Strips.Where(strip => strip.Heat is not null)]));
        foreach (
            CladeStyle style in Enum.GetValues<CladeStyle>()
                .Where(style => annotation.Clades.Count > 0 && annotation.CladeStyle.HasFlag(style))
        )
            yield return ($"clades-{style.ToString().ToLowerInvariant()}.txt", Clades(style));
        if (annotation.Dots is { } dots)
            yield return ("support.txt", Symbols(SupportDots.Title, dots.Groups, dots.GroupOf));
        if (annotation.Triangles.Count > 0)
            yield return (
                "collapse.txt",
                $"COLLAPSE\nDATA\n{string.Concat(annotation.Triangles.Select(node => Id(node) + "\n"))}"
            );
    }

    private static string File(string kind, string[][] settings, IEnumerable<string[]> rows)
    {
        static string Line(string[] cells) =>
            string.Join('\t', cells.Select(cell => cell.Replace('\t', ' ').ReplaceLineEndings(" "))) + "\n";
        return $"{kind}\nSEPARATOR TAB\n{string.Concat(settings.Select(Line))}DATA\n{string.Concat(rows.Select(Line))}";
    }

    private static string[][] Head(string title) =>
        [
            ["DATASET_LABEL", title],
            ["COLOR", Layer.Ink],
        ];

    private static string[][] Key(string title, IReadOnlyList<TipGroup> groups, Func<TipGroup, string> shapeOf) =>
        [
            .. Head(title),
            ["LEGEND_TITLE", title],
            ["LEGEND_SHAPES", .. groups.Select(shapeOf)],
            ["LEGEND_COLORS", .. groups.Select(group => group.Colour)],
            ["LEGEND_LABELS", .. groups.Select(group => group.Name)],
        ];

    /// <summary>iTOL reads HTML in a label that has any.</summary>
    private static string Markup(StyledText text) =>
        !text.Italics.Contains(true) && !text.Text.Contains('<')
            ? text.Text
            : string.Concat(
                text.Runs()
                    .Select(run =>
                        run.IsItalic ? $"<i>{WebUtility.HtmlEncode(run.Text)}</i>" : WebUtility.HtmlEncode(run.Text)
                    )
            );

    /// <summary>An inner node is known by two leaves whose common ancestor it is.</summary>
    private string Id(int node)
    {
        int first = node;
        while (!tree.IsLeaf(first))
            first++;
        int last = tree.SubtreeEnd(node) - 1;
        return first == last ? tree.Label(first)! : $"{tree.Label(first)}|{tree.Label(last)}";
    }

    private string Symbols(string title, IReadOnlyList<TipGroup> groups, Func<int, int?> groupOf)
    {
        static string ShapeOf(TipGroup group) => Shapes[Math.Max(0, Array.IndexOf(Palette.Shapes, group.Marker))];
        IEnumerable<string[]> rows =
            from node in Enumerable.Range(0, tree.NodeCount)
            where groupOf(node) is not null
            let look = groups[groupOf(node)!.Value]
            let isOpen = look is { Rim: not null, Colour: Colour.White }
            select (string[])[Id(node), ShapeOf(look), "1", isOpen ? look.Rim! : look.Colour, isOpen ? "0" : "1", "1"];
        return File("DATASET_SYMBOL", [.. Key(title, groups, ShapeOf), ["MAXIMUM_SIZE", "10"]], rows);
    }

    private string Strip(TipColours strip) =>
        File(
            "DATASET_COLORSTRIP",
            Key(strip.Title, strip.Groups, _ => Square),
            from taxon in tree.LeafNames()
            let look = strip.EntryOf(taxon)
            where look is not null
            select (string[])[taxon, look.Colour, look.Name]
        );

    /// <summary>iTOL's scale has three colours, and X is a cell without a value.</summary>
    private string HeatMap(HeatScale heat, TipColours[] columns)
    {
        var numbers = new ValueScale(columns.SelectMany(column => column.Groups).Select(group => group.Name));
        string Cell(TipColours column, string taxon) =>
            column.EntryOf(taxon) is { } value ? Invariant($"{numbers[value.Name]}") : "X";
        string[][] settings =
        [
            .. Head(heat.Title),
            ["FIELD_LABELS", .. columns.Select(column => column.Title)],
            ["COLOR_MIN", heat.Stops[0]],
            ["USE_MID_COLOR", "1"],
            ["COLOR_MID", heat.Shade(HeatScale.Shades / 2)],
            ["COLOR_MAX", heat.Stops[^1]],
        ];
        return File(
            "DATASET_HEATMAP",
            settings,
            tree.LeafNames().Select(string[] (taxon) => [taxon, .. columns.Select(column => Cell(column, taxon))])
        );
    }

    private string Clades(CladeStyle style)
    {
        var parts = annotation
            .Clades.OrderByDescending(clade => clade.Level)
            .SelectMany(clade => clade.Parts.Select(top => (Id: Id(top), Clade: clade)));
        return style switch
        {
            CladeStyle.Branches => File(
                "TREE_COLORS",
                [],
                parts.Select(string[] (part) => [part.Id, "clade", part.Clade.Colour, "normal", "1"])
            ),
            CladeStyle.Box => File(
                "TREE_COLORS",
                [],
                parts.Select(string[] (part) => [part.Id, "range", part.Clade.Shade, part.Clade.Name])
            ),
            _ => File(
                "DATASET_RANGE",
                [.. Head("Clades"), ["RANGE_TYPE", "bracket"], ["SHOW_LABELS", "1"]],
                parts.Select(
                    string[] (part) =>
                        [
                            part.Id,
                            part.Id,
                            part.Clade.Colour,
                            "",
                            part.Clade.Colour,
                            "solid",
                            "2",
                            part.Clade.Name,
                            Layer.Ink,
                            "1",
                            "normal",
                        ]
                )
            ),
        };
    }
}
