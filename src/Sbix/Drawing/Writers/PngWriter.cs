using System.Buffers.Binary;
using System.IO.Hashing;
using Sbix.Runtime;
using SkiaSharp;
using static System.FormattableString;

namespace Sbix.Drawing;

/// <summary>
/// Writes a figure as PNG, with three dots to a pixel, or 600 to the inch of a stated size, if it is small enough for
/// that.
/// </summary>
internal static class PngWriter
{
    private const double BestScale = 3;
    private const double DotsPerPoint = 600.0 / 72;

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
            figure.Print?.PointsPerPixel * DotsPerPoint ?? BestScale,
            Math.Min(LongestSide / Math.Max(width, height), Math.Sqrt(mostDots / (width * height)))
        );
        if (scale < LeastScale && figure.Print is null)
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
                    (int)((width * scale) + 1e-6),
                    (int)((height * scale) + 1e-6),
                    SKImageInfo.PlatformColorType,
                    SKAlphaType.Opaque
                )
            )
        )
            throw new InputException(source, "there is not enough memory for the dots of this PNG; write PDF or SVG");
        using (var canvas = new SKCanvas(bitmap))
            new SkiaPainter(canvas, fonts, cancellation).Paint(figure, figure.Pages[0], scale);

        // Trying every filter on every row takes several times as long, and gains little on line art.
        using SKPixmap dots = bitmap.PeekPixels();
        using SKData? png = dots.Encode(new SKPngEncoderOptions(SKPngEncoderFilterFlags.Up, zLibLevel: 6));
        ReadOnlySpan<byte> bytes = (
            png ?? throw new IOException("the PNG could not be encoded; write PDF or SVG")
        ).AsSpan();
        const int SignatureAndHeader = 33;
        output.Write(bytes[..SignatureAndHeader]);
        if (figure.Print is { } print)
            output.Write(Resolution(1000 * PaperFit.PointsPerMillimetre * scale / print.PointsPerPixel));
        output.Write(bytes[SignatureAndHeader..]);
    }

    /// <summary>PNG's chunk pHYs, which Skia does not write. It gives the picture its size on paper.</summary>
    private static byte[] Resolution(double dotsPerMetre)
    {
        byte[] chunk = [0, 0, 0, 9, .. "pHYs"u8, .. new byte[8], 1, .. new byte[4]];
        BinaryPrimitives.WriteInt32BigEndian(chunk.AsSpan(8), (int)Math.Round(dotsPerMetre));
        chunk.AsSpan(8, 4).CopyTo(chunk.AsSpan(12));
        BinaryPrimitives.WriteUInt32BigEndian(chunk.AsSpan(17), Crc32.HashToUInt32(chunk.AsSpan(4..17)));
        return chunk;
    }
}
