using System.Text;
using System.Text.Json;
using Sbix.Trees;

namespace Sbix.Drawing;

/// <summary>A report's content as the JSON that the page reads; Page/data.js describes the same shape.</summary>
internal static class ReportData
{
    private const int FrustratedTaxaShown = 10;

    /// <summary>
    /// The writer escapes angle brackets and ampersands, so the text is safe inside a script element.
    /// </summary>
    public static string Serialize(ReportContent content)
    {
        using var buffer = new MemoryStream();
        using (var json = new Utf8JsonWriter(buffer))
        {
            json.WriteStartObject();
            json.WriteString("title", content.Title);
            json.WriteBoolean("keepsOrder", content.KeepsOrder);
            json.WriteString("shape", content.Layout.ToString().ToLowerInvariant());
            WriteTree(json, content.Tree);
            WriteSupport(json, content);
            WriteDecoration(json, content.Tree, content.Annotation.Tips);
            WriteMarks(json, content.Annotation);
            WriteFindings(json, content);
            json.WriteEndObject();
        }
        return Encoding.UTF8.GetString(buffer.GetBuffer(), 0, (int)buffer.Length);
    }

    private static void WriteTree(Utf8JsonWriter json, Tree tree)
    {
        IEnumerable<int> nodes = Enumerable.Range(0, tree.NodeCount);
        json.WriteArray("parents", nodes, node => json.WriteNumberValue(tree.Parent(node)));
        json.WriteArray("labels", nodes, node => json.WriteStringValue(tree.Label(node)));
        json.WriteArray("lengths", nodes, node => json.WriteNumberOrNull(tree.Length(node)));
    }

    private static void WriteSupport(Utf8JsonWriter json, ReportContent content)
    {
        Tree tree = content.Tree;
        if (SupportScale.Of(content.SupportKind, tree) is not { } scale)
            return;
        json.WriteStartObject("support");
        json.WriteString("name", scale.Name);
        json.WriteString("meaning", scale.Meaning);
        json.WriteNumber("weakBelow", scale.WeakBelow);
        json.WriteNumber("step", scale.Step);
        json.WriteArray("values", Enumerable.Range(0, tree.NodeCount), node =>
            json.WriteNumberOrNull(node == 0 ? null : tree.Support(node))
        );
        json.WriteEndObject();
    }

    private static void WriteDecoration(Utf8JsonWriter json, Tree tree, TipDecoration decoration)
    {
        if (decoration.Markers is { } markers)
        {
            json.WriteStartObject("colours");
            WriteColours(json, tree, markers);
            json.WriteEndObject();
        }
        json.WriteObjects("strips", decoration.Strips, strip => WriteColours(json, tree, strip));
    }

    private static void WriteColours(Utf8JsonWriter json, Tree tree, TipColours colours)
    {
        WriteKey(json, colours.Title, colours.Groups);
        json.WriteArray("groupOfNode", Enumerable.Range(0, tree.NodeCount), node =>
            json.WriteNumberOrNull(tree.IsLeaf(node) ? colours.GroupOf(tree.Label(node)) : null)
        );
        json.WriteBoolean("isHeat", colours.Heat is not null);
    }

    private static void WriteKey(Utf8JsonWriter json, string title, IEnumerable<TipGroup> groups)
    {
        json.WriteString("title", title);
        json.WriteObjects("groups", groups, group =>
        {
            json.WriteString("name", group.Name);
            json.WriteString("colour", group.Colour);
            json.WriteString("marker", SvgWriter.PathOf(group.Marker, isRelative: true) + "z");
            if (group.Rim is not null)
                json.WriteString("rim", group.Rim);
        });
    }

    private static void WriteMarks(Utf8JsonWriter json, Annotation annotation)
    {
        Tree tree = annotation.Tree;
        json.WriteArray("texts", annotation.Tips.Labels is null ? [] : Enumerable.Range(0, tree.NodeCount), node =>
        {
            json.WriteStartObject();
            json.WriteObjects("runs", tree.IsLeaf(node) ? annotation.TextOf(node).Runs() : [], run =>
            {
                json.WriteString("text", run.Text);
                json.WriteBoolean("isItalic", run.IsItalic);
            });
            json.WriteEndObject();
        });
        json.WriteArray("collapsed", annotation.Triangles, json.WriteNumberValue);
        json.WriteArray(
            "cladeStyles",
            Enum.GetValues<CladeStyle>().Where(style => annotation.CladeStyle.HasFlag(style)),
            style => json.WriteStringValue(style.ToString().ToLowerInvariant())
        );
        json.WriteObjects("clades", annotation.Clades, clade =>
        {
            json.WriteString("name", clade.Name);
            json.WriteString("colour", clade.Colour);
            json.WriteString("shade", clade.Shade);
            json.WriteNumber("level", clade.Level);
            json.WriteArray("parts", clade.Parts, json.WriteNumberValue);
        });
        json.WriteArray("dots", annotation.Dots is null ? [] : Enumerable.Range(0, tree.NodeCount), node =>
            json.WriteStringValue(
                annotation.Dots!.GroupOf(node) is { } group ? annotation.Dots.Groups[group].Colour : null
            )
        );
        json.WriteArray(
            "cut",
            annotation.Cut is { } cut ? [cut.LongerThan, cut.DrawnAs] : Array.Empty<double>(),
            json.WriteNumberValue
        );

        // The page has the keys of the markers and strips with their columns.
        var keys = Legend.KeysOf(annotation with { Tips = TipDecoration.None });
        if (annotation.Tips.Heat is { } heat)
        {
            IEnumerable<double> steps = Enumerable
                .Range(0, 5)
                .Select(step => double.Lerp(heat.Least, heat.Most, step / 4.0));
            IEnumerable<TipColours> columns = annotation.Tips.Strips.Except(annotation.Tips.Keyed);
            string title = $"Heat map: {string.Join(", ", columns.Select(column => column.Title))}";
            keys = keys.Append(
                (
                    title,
                    [
                        .. steps.Select(value => new TipGroup(
                            HeatScale.Spell(value),
                            heat.ColourOf(value),
                            Palette.Square(5)
                        )),
                    ]
                )
            );
        }
        json.WriteObjects("keys", keys, key => WriteKey(json, key.Title, key.Groups));
    }

    private static void WriteFindings(Utf8JsonWriter json, ReportContent content)
    {
        var scores = (content.TaxonFrustration ?? [])
            .Where(taxon => double.IsFinite(taxon.Score))
            .OrderByDescending(taxon => taxon.Score);
        json.WriteObjects("frustrated", scores.Take(FrustratedTaxaShown), taxon =>
        {
            json.WriteString("name", taxon.Name);
            json.WriteNumber("score", taxon.Score);
        });
        json.WriteObjects(
            "pairs",
            content.InputDistance is { } distance ? DistanceSample.Take(content.Tree, distance) : [],
            pair =>
            {
                json.WriteNumber("first", pair.First);
                json.WriteNumber("second", pair.Second);
                json.WriteNumber("input", pair.Input);
                json.WriteNumber("onTree", pair.OnTree);
            }
        );
    }

    private static void WriteNumberOrNull(this Utf8JsonWriter json, double? value)
    {
        if (value is { } number && double.IsFinite(number))
            json.WriteNumberValue(number);
        else
            json.WriteNullValue();
    }

    private static void WriteArray<T>(this Utf8JsonWriter json, string name, IEnumerable<T> items, Action<T> writeItem)
    {
        json.WriteStartArray(name);
        foreach (T item in items)
            writeItem(item);
        json.WriteEndArray();
    }

    private static void WriteObjects<T>(
        this Utf8JsonWriter json,
        string name,
        IEnumerable<T> items,
        Action<T> writeFields
    ) => json.WriteArray(name, items, item =>
        {
            json.WriteStartObject();
            writeFields(item);
            json.WriteEndObject();
        });
}
