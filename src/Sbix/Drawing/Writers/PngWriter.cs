using SkiaSharp;
using static System.FormattableString;

namespace Sbix.Drawing;

/// <summary>Writes a figure as PNG, with three dots to a pixel if it is small enough for that.</summary>
internal static class PngWriter
{
    private const double BestScale = 3;

    // Below this, names cannot be read.
    private const double LeastScale = 0.7;

    // Many viewers refuse a longer side. The dots take four bytes each while they are painted.
    private const double LongestSide = 32_000;
    private const double MostDots = 100e6;

    public static void Write(Stream output, Figure figure, FontSet fonts, string source, CancellationToken cancellation)
    {
        var (width, height) = figure.PageSize;
        double scale = Math.Min(
            BestScale,
            Math.Min(LongestSide / Math.Max(width, height), Math.Sqrt(MostDots / (width * height)))
        );
        if (scale < LeastScale)
        {
            throw new InputException(
                source,
                Invariant(
                    $"a figure of {width} by {height} pixels is too large for PNG; leave out the names, or write PDF or SVG"
                )
            );
        }
        using var bitmap = new SKBitmap((int)(width * scale), (int)(height * scale), isOpaque: true);
        using (var canvas = new SKCanvas(bitmap))
            new SkiaPainter(canvas, fonts, cancellation).Paint(figure, scale);

        // Trying every filter on every row takes several times as long, and gains little on line art.
        using SKPixmap dots = bitmap.PeekPixels();
        using SKData? png = dots.Encode(new SKPngEncoderOptions(SKPngEncoderFilterFlags.Up, zLibLevel: 6));
        output.Write((png ?? throw new IOException("the PNG could not be encoded; write PDF or SVG")).AsSpan());
    }
}
