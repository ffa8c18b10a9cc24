using SkiaSharp;

namespace Sbix.Drawing;

/// <summary>
/// Writes a figure as PDF. Lines stay lines, and text stays text, with its fonts embedded.
/// </summary>
internal static class PdfWriter
{
    private const double PointsPerPixel = 72.0 / 96;

    // Acrobat shows no page of more than 200 inches.
    private const double LongestSide = 14_400;

    public static void Write(Stream output, Figure figure, FontSet fonts, CancellationToken cancellation)
    {
        var (width, height) = figure.PageSize;
        double scale = Math.Min(figure.Print?.PointsPerPixel ?? PointsPerPixel, LongestSide / Math.Max(width, height));

        // Skia writes to its own memory, since an error of the output could not pass through its native code.
        using var buffer = new SKDynamicMemoryWStream();
        using (SKDocument document = SKDocument.CreatePdf(buffer))
        {
            foreach (Page page in figure.Pages)
            {
                SKCanvas canvas = document.BeginPage((float)(width * scale), (float)(height * scale));
                new SkiaPainter(canvas, fonts, cancellation).Paint(figure, page, scale);
                document.EndPage();
            }
            document.Close();
        }
        using SKData pdf = buffer.DetachAsData();
        output.Write(pdf.AsSpan());
    }
}
