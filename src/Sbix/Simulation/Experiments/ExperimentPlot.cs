using System.Text;
using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Legends;
using OxyPlot.Series;
using static System.FormattableString;

namespace Sbix.Simulation.Experiments;

/// <summary>An experiment's panels side by side in one SVG, with bars of one standard error.</summary>
internal static class ExperimentPlot
{
    private const int Height = 440;

    // Okabe and Ito's colours, which stay apart for colour-blind readers.
    private static readonly string[] Colours = ["#0072B2", "#D55E00", "#009E73", "#CC79A7", "#000000"];
    private static readonly MarkerType[] Markers =
    [
        MarkerType.Circle,
        MarkerType.Square,
        MarkerType.Triangle,
        MarkerType.Diamond,
    ];

    public static void Write(Stream stream, IReadOnlyList<Panel> panels)
    {
        int width = panels.Count == 1 ? 600 : 420;
        using var writer = new StreamWriter(stream, new UTF8Encoding(false), leaveOpen: true);
        string size = Invariant(
            $"width=\"{width * panels.Count}\" height=\"{Height}\" viewBox=\"0 0 {width * panels.Count} {Height}\""
        );
        writer.Write($"<svg xmlns=\"http://www.w3.org/2000/svg\" {size}>\n");
        foreach (var (index, panel) in panels.Index())
        {
            var exporter = new SvgExporter
            {
                Width = width,
                Height = Height,
                IsDocument = false,
                UseVerticalTextAlignmentWorkaround = true,
                TextMeasurer = new RoomyText(),
            };
            string svg = exporter.ExportToString(Model(panel));

            // Each export numbers its clip paths from 1.
            svg = svg[svg.IndexOf("<svg", StringComparison.Ordinal)..]
                .Replace("\"clipPath", Invariant($"\"panel{index}clip"), StringComparison.Ordinal)
                .Replace("#clipPath", Invariant($"#panel{index}clip"), StringComparison.Ordinal);
            writer.Write(
                Invariant($"<g transform=\"translate({index * width} 0)\">{svg.ReplaceLineEndings("\n")}</g>\n")
            );
        }
        writer.Write("</svg>\n");
    }

    private static PlotModel Model(Panel panel)
    {
        var model = new PlotModel
        {
            Title = panel.Title,
            TitleFontSize = 14,
            Background = OxyColors.White,
            DefaultFont = "Arial, Helvetica, sans-serif",
        };
        model.Legends.Add(
            new Legend
            {
                LegendPlacement = LegendPlacement.Outside,
                LegendPosition = LegendPosition.BottomCenter,
                LegendOrientation = LegendOrientation.Horizontal,
                LegendItemSpacing = 14,
                LegendLineSpacing = 4,
                LegendPadding = 4,
            }
        );
        model.Axes.Add(AxisFor(AxisPosition.Bottom, panel.XName, panel.LogX));
        model.Axes.Add(AxisFor(AxisPosition.Left, panel.YName, panel.LogY));

        // Curves named "method, variant" share the method's colour.
        List<string> families = [.. panel.Curves.Select(Family).Distinct()];
        foreach (var (index, curve) in panel.Curves.Index())
        {
            OxyColor colour = OxyColor.Parse(Colours[families.IndexOf(Family(curve)) % Colours.Length]);
            string title = curve.Exponent is { } exponent
                ? Invariant($"{curve.Name}, fitted exponent {exponent:0.0}")
                : curve.Name;
            var line = new LineSeries
            {
                Title = title,
                Color = colour,
                LineStyle = LineStyle.Solid,
                MarkerType = Markers[index % Markers.Length],
                MarkerFill = colour,
                MarkerSize = 3,
            };
            var bars = new ScatterErrorSeries
            {
                ErrorBarColor = colour,
                ErrorBarStopWidth = 2.5,
                MarkerType = MarkerType.None,
            };
            foreach (var (x, y) in curve.Points)
            {
                line.Points.Add(new DataPoint(x, y.Mean));

                // The library takes the whole length of a bar.
                bars.Points.Add(new ScatterErrorPoint(x, y.Mean, double.NaN, 2 * y.StandardError));
            }

            // Bars do not count towards the range of the axis, but unmarked points at their ends do.
            var ends = new ScatterSeries { MarkerType = MarkerType.None };
            ends.Points.AddRange(
                curve.Points.SelectMany(
                    point => (int[])[-1, 1],
                    (point, sign) => new ScatterPoint(point.X, point.Y.Mean + (sign * point.Y.StandardError))
                )
            );
            model.Series.Add(ends);
            model.Series.Add(bars);
            model.Series.Add(line);
        }
        return model;
    }

    private static string Family(Curve curve) => curve.Name.Split(',')[0];

    private static Axis AxisFor(AxisPosition position, string name, bool logarithmic)
    {
        Axis axis = logarithmic ? new LogarithmicAxis { StringFormat = "0.######" } : new LinearAxis();
        (axis.Position, axis.Title, axis.AxisTitleDistance) = (
            position,
            name.Replace("^2", "²", StringComparison.Ordinal).Replace("lambda", "λ", StringComparison.Ordinal),
            10
        );
        (axis.MinimumPadding, axis.MaximumPadding) = (0.04, 0.04);
        (axis.MajorGridlineStyle, axis.MajorGridlineColor) = (LineStyle.Solid, OxyColor.FromRgb(235, 235, 235));
        return axis;
    }

    /// <summary>The default measurer gives less than browsers draw, which cuts legends short.</summary>
    private sealed class RoomyText() : PdfRenderContext(1, 1, OxyColors.White)
    {
        public override OxySize MeasureText(string text, string fontFamily, double fontSize, double fontWeight) =>
            new(1.35 * base.MeasureText(text, "Arial", fontSize, fontWeight).Width, 1.15 * fontSize);
    }
}
