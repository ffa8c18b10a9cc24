using System.Security;
using System.Text;
using static System.FormattableString;

namespace Sbix.Drawing;

/// <summary>Writes a figure as SVG, with a named group for each layer.</summary>
/// <remarks>
/// Styles are plain attributes and text stays text, so that drawing programs can open and edit the result.
/// </remarks>
internal static class SvgWriter
{
    // XML parsers refuse attributes of many megabytes, so long paths are written in pieces.
    private const int LinesPerPath = 500;

    public static void Write(Stream output, Figure figure)
    {
        Point corner = figure.PageCorner,
            page = figure.PageSize;
        string size = Invariant($"width=\"{page.X}\" height=\"{page.Y}\"");
        using var writer = new StreamWriter(output, new UTF8Encoding(false), 1 << 16, leaveOpen: true)
        {
            NewLine = "\n",
        };
        writer.WriteLine("<?xml version=\"1.0\" encoding=\"UTF-8\"?>");
        Point? onPaper = figure.Print?.PointsPerPixel / PaperFit.PointsPerMillimetre * page;
        string stated = onPaper is var (width, height)
            ? Invariant($"width=\"{width:0.##}mm\" height=\"{height:0.##}mm\"")
            : size;
        writer.Write($"<svg xmlns=\"http://www.w3.org/2000/svg\" {stated} viewBox=\"{corner} {page}\" ");
        writer.WriteLine("font-family=\"Helvetica, Arial, sans-serif\" xml:space=\"preserve\">");
        writer.WriteLine(Invariant($"<rect x=\"{corner.X}\" y=\"{corner.Y}\" {size} fill=\"#ffffff\"/>"));
        foreach (Layer layer in figure.Layers)
            WriteLayer(writer, layer);
        writer.WriteLine("</svg>");
    }

    /// <summary>
    /// The path of an outline. A relative one goes on from wherever the path before it ended, as if that were the
    /// origin.
    /// </summary>
    public static string PathOf(Outline outline, bool isRelative = false)
    {
        var path = new StringBuilder($"M{outline.Start}");
        Point from = outline.Start;
        foreach (var (end, radius, turn) in outline.Legs)
        {
            path.Append(turn == 0 ? "L" : $"A{new Point(radius, radius)} 0 0 {(turn > 0 ? '1' : '0')} ");
            path.Append((isRelative ? end - from : end).ToString());
            from = end;
        }
        return isRelative ? path.ToString().ToLowerInvariant() : path.ToString();
    }

    private static void WriteLayer(StreamWriter writer, Layer layer)
    {
        double? commonSize = layer.Labels.Count > 0 ? layer.Labels[^1].Size : null;
        string textStyle = commonSize is { } size ? $"{FontSize(size)} fill=\"{layer.TextColour}\"" : "";
        writer.WriteLine($"<g id=\"{layer.Name}\"{textStyle}>");
        foreach (var (outline, colour) in layer.Patches)
            writer.WriteLine($"<path fill=\"{colour}\" d=\"{PathOf(outline)}Z\"/>");
        foreach (Outline[] lines in layer.Lines.Chunk(LinesPerPath))
            writer.WriteLine($"<path {Style(layer.Pen)} d=\"{string.Concat(lines.Select(line => PathOf(line)))}\"/>");
        foreach (Label label in layer.Labels)
        {
            string style =
                (label.Size == commonSize ? "" : FontSize(label.Size)) + (label.IsBold ? " font-weight=\"bold\"" : "");
            writer.WriteLine($"<text {Place(label)}{style}>{string.Concat(label.Runs().Select(Markup))}</text>");
        }
        writer.WriteLine("</g>");
    }

    private static string Markup((string Text, bool IsItalic) run) =>
        run.IsItalic
            ? $"<tspan font-style=\"italic\">{SecurityElement.Escape(run.Text)}</tspan>"
            : SecurityElement.Escape(run.Text);

    private static string FontSize(double size) => Invariant($" font-size=\"{size:0.##}\"");

    private static string Style(Pen pen) =>
        Invariant($"fill=\"none\" stroke=\"{pen.Colour}\" stroke-width=\"{pen.Width}\" ")
        + (pen.IsDotted ? Invariant($"stroke-dasharray=\"{Pen.Dot} {Pen.Gap}\"") : "stroke-linecap=\"square\"");

    private static string Place(Label label)
    {
        Point anchor = label.Anchor;
        string place =
            label.Angle == 0
                ? Invariant($"x=\"{anchor.X:0.##}\" y=\"{anchor.Y:0.##}\"")
                : Invariant($"transform=\"translate({anchor}) rotate({label.Angle:0.##})\"");
        return label.IsTurnedOver ? $"{place} text-anchor=\"end\"" : place;
    }
}
