using Sbix.Runtime;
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
        double mostDots = Math.Min(MostDots, MemoryBudget.Available / 16.0);
        double scale = Math.Min(
            BestScale,
            Math.Min(LongestSide / Math.Max(width, height), Math.Sqrt(mostDots / (width * height)))
        );
        if (scale < LeastScale)
        {
            throw new InputException(
                source,
                Invariant($"a figure of {width} by {height} pixels is too large for PNG, or for the memory; ")
                    + ("leave out the names, or write PDF or SVG")
            );
        }
        using var bitmap = new SKBitmap();
        if (
            !bitmap.TryAllocPixels(
                new SKImageInfo(
                    (int)(width * scale),
                    (int)(height * scale),
                    SKImageInfo.PlatformColorType,
                    SKAlphaType.Opaque
                )
            )
        )
            throw new InputException(source, "there is not enough memory for the dots of this PNG; write PDF or SVG");
        using (var canvas = new SKCanvas(bitmap))
            new SkiaPainter(canvas, fonts, cancellation).Paint(figure, scale);

        // Trying every filter on every row takes several times as long, and gains little on line art.
        using SKPixmap dots = bitmap.PeekPixels();
        using SKData? png = dots.Encode(new SKPngEncoderOptions(SKPngEncoderFilterFlags.Up, zLibLevel: 6));
        output.Write((png ?? throw new IOException("the PNG could not be encoded; write PDF or SVG")).AsSpan());
    }
}
