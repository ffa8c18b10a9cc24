using System.Runtime.CompilerServices;
using Sbix.Runtime;

namespace Sbix.Drawing;

/// <summary>Hands a figure to the writer of its format.</summary>
internal static class FigureWriter
{
    /// <summary><paramref name="source"/> is what messages call the figure.</summary>
    public static void Write(Stream output, Figure figure, FigureFormat format, string source, RunContext context)
    {
        try
        {
            if (format == FigureFormat.Svg)
                SvgWriter.Write(output, figure);
            else
                WriteWithSkia(output, figure, format, source, context);
        }
        catch (Exception error) when (error.GetBaseException() is DllNotFoundException cause)
        {
            string problem = "the library for PNG and PDF did not load on this machine";
            throw new InputException(
                source,
                cause.Data.Contains("limit")
                    ? $"{problem}, as the limit on file sizes is below 13 MB; raise it (ulimit -f), or write SVG"
                    : $"{problem}; on Linux install libstdc++6, raise any limits on memory and open files, or write SVG"
            );
        }
    }

    /// <summary>Kept apart, so that Skia is loaded only when it is needed.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void WriteWithSkia(
        Stream output,
        Figure figure,
        FigureFormat format,
        string source,
        RunContext context
    )
    {
        using var fonts = new FontSet(FontSet.Installed(), source);
        if (format == FigureFormat.Png)
            PngWriter.Write(output, figure, fonts, source, context.Cancellation);
        else
            PdfWriter.Write(output, figure, fonts, context.Cancellation);
        fonts.WarnOfMissingLetters(context);
    }
}
