using Sbix.Runtime;
using static System.FormattableString;

namespace Sbix.Drawing;

/// <summary>
/// Fits a figure to a size on paper. The text keeps its size, and the tree takes the room that is left. If that is too
/// little, a rectangular PDF gets more pages, and anything else shrinks.
/// </summary>
internal sealed class PaperFit(
    ShownTree shown,
    TreeLayout layout,
    FigureOptions options,
    PaperSize paper,
    RunContext context
)
{
    public const double PointsPerMillimetre = 72 / 25.4;

    private const double UsualFontSize = 8;
    private const double LeastFontSize = 5;
    private const double LowestRow = 12.5;
    private const double HighestRow = 22;

    /// <summary>The room below the rows, for the scale bar.</summary>
    private const double Foot = 28;

    /// <summary>The tree keeps this share of the width, however long its names are.</summary>
    private const double LeastTreeShare = 0.3;
    private const int MostTrials = 12;

    private readonly int rows = shown.Tree.LeafCount;
    private readonly bool hasRows = options.Layout == FigureLayout.Rectangular;
    private readonly double fontSize = options.FontSize ?? UsualFontSize;

    /// <summary>The room above the rows, for the headings of the strips.</summary>
    private readonly double head = shown
        .Annotation.Tips.Strips.Select(strip => 6 + new Label(strip.Title, TipLayers.HeadingSize, default).Width)
        .DefaultIfEmpty()
        .Max();

    public Figure Draw()
    {
        // In points for a pixel.
        double scale = fontSize / TipLayers.NameSize;
        if (hasRows && options is { ShowsNames: true, Format: not FigureFormat.Pdf })
            scale = Math.Min(scale, Room(1).Y / ((rows * LowestRow) + head + Foot));
        double width = options.TreeWidth ?? Room(scale).X / 2;
        for (int trial = 0; trial < MostTrials && options.TreeWidth is null; trial++)
        {
            // Support labels reach a little beyond the rest, which on a huge tree is not worth their time.
            FigureOptions drafted = options with
            {
                TreeWidth = width,
                ShowsSupport = options.ShowsSupport && rows < 3000,
            };
            Figure draft = Draw(drafted, scale, context.ForJob()).Figure;
            Point room = Room(scale);
            double spare = Math.Min(room.X - draft.Size.X, hasRows ? double.MaxValue : room.Y - draft.Size.Y);
            if (spare is >= 0 and < 2)
                break;
            double least = LeastTreeShare * (hasRows ? room.X : Math.Min(room.X, room.Y));
            if (width + spare < least)
                scale *= (room.X + Math.Max(-0.5 * room.X, Math.Min(0, width + spare - least))) / room.X;
            width = Math.Max(least, width + spare - 1);
        }

        var (figure, projection) = Draw(options with { TreeWidth = width }, scale, context);
        Frame frame = FrameAt(scale);
        scale = Math.Min(
            scale,
            Math.Min(Room(1).X / figure.Size.X, frame.HasPages ? scale : Room(1).Y / figure.Size.Y)
        );
        WarnIfSmall(scale * TipLayers.NameSize);
        Point size = PointsPerMillimetre / scale * new Point(paper.Width, paper.Height);
        Point corner = figure.TopLeft - new Point((size.X - figure.Size.X) / 2, (size.Y - Room(scale).Y) / 2);
        figure.Print = new Print(
            size,
            scale,
            frame.HasPages ? [.. Pages(figure, projection, frame, corner)] : [new Page(corner)]
        );
        return figure;
    }

    /// <summary>Within the margins, in pixels.</summary>
    private Point Room(double scale) =>
        PointsPerMillimetre / scale * new Point(paper.Width - (2 * paper.Margin), paper.Height - (2 * paper.Margin));

    private (Figure Figure, Projection Projection) Draw(FigureOptions chosen, double scale, RunContext listener) =>
        TreeFigure.Draw(shown, layout, chosen, FrameAt(scale), listener);

    private Frame FrameAt(double scale)
    {
        double height = Math.Max(LowestRow, Room(scale).Y - head - Foot);
        if (!hasRows)
            return new Frame(Height: height, HasLegendBelow: paper.Height > 1.15 * paper.Width);
        return options is { ShowsNames: true, Format: FigureFormat.Pdf } && height / rows < LowestRow
            ? new Frame(LowestRow, (int)(height / LowestRow), height - LowestRow)
            : new Frame(Math.Min(HighestRow, height / rows), Height: height);
    }

    /// <summary>Each page has the headings, the legend, the scale bar and its number.</summary>
    private IEnumerable<Page> Pages(Figure figure, Projection projection, Frame frame, Point corner)
    {
        int count = (rows + frame.RowsPerPage - 1) / frame.RowsPerPage;
        double height = frame.RowsPerPage * LowestRow;
        Layer legend = figure.Layers.FirstOrDefault(layer => layer.Name == "legend") ?? new Layer("legend");
        Label[] headings =
        [
            .. figure.Layers.Where(layer => layer.Name == "strips").SelectMany(layer => layer.Labels),
            .. legend.Labels,
        ];
        for (int page = 0; page < count; page++)
        {
            var shift = new Point(0, page * height);
            double top = shift.Y - (LowestRow / 2);
            var foot = new Point(figure.TopLeft.X, top + height + 20);
            Layer own = layout.IsToScale ? TreeFigure.ScaleBar(foot, layout, projection) : new Layer("scale");
            var number = new Label(
                Invariant($"{page + 1} of {count}"),
                TipLayers.HeadingSize,
                foot with
                {
                    X = figure.BottomRight.X,
                },
                Direction: 180
            );
            IEnumerable<Label> repeated = headings
                .Where(_ => page > 0)
                .Select(heading => heading with { From = heading.From + shift });
            yield return new Page(
                corner + shift,
                page > 0 ? top : double.NegativeInfinity,
                top + height,
                own with
                {
                    Labels = [.. own.Labels, number, .. repeated],
                    Patches =
                    [
                        .. legend
                            .Patches.Where(_ => page > 0)
                            .Select(patch => patch with { Outline = patch.Outline.At(shift) }),
                    ],
                }
            );
        }
    }

    private void WarnIfSmall(double points)
    {
        if (points >= (options.FontSize is null ? LeastFontSize : 0.95 * fontSize))
            return;
        string pages =
            options.Format != FigureFormat.Pdf || !hasRows ? ", or a rectangular PDF, which gets more pages" : "";
        context.Warn(
            Invariant($"{shown.Tree.Source}: to fit the page, the text is only {points:0.#} points; ")
                + $"choose fewer tips, shorter labels, a larger size{pages}"
        );
    }
}
