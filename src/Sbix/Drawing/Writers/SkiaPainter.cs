using SkiaSharp;

namespace Sbix.Drawing;

/// <summary>Paints a figure on a canvas of Skia, the library that makes PNG and PDF.</summary>
internal sealed class SkiaPainter(SKCanvas canvas, FontSet fonts, CancellationToken cancellation)
{
    /// <summary>
    /// Paints the page from the canvas's corner, with <paramref name="scale"/> of its units to a pixel of the figure.
    /// </summary>
    public void Paint(Figure figure, Page page, double scale)
    {
        canvas.Clear(SKColors.White);
        canvas.Scale((float)scale);
        canvas.Translate(ToSkia(-1 * page.Corner));
        foreach (Layer layer in figure.Layers)
            Paint(layer, page, figure.PageSize);
        if (page.Own is { } own)
            Paint(own, new Page(page.Corner), figure.PageSize);
    }

    private static SKPoint ToSkia(Point point) => new((float)point.X, (float)point.Y);

    /// <summary>
    /// Shapes are cut where the page's part ends, and a text goes whole to the page that has its middle.
    /// </summary>
    private void Paint(Layer layer, Page page, Point size)
    {
        bool isWhole = double.IsInfinity(page.Top) && double.IsInfinity(page.Bottom);
        bool Reaches(Outline outline) =>
            isWhole
            || (
                outline.Corners().Any(corner => corner.Y >= page.Top)
                && outline.Corners().Any(corner => corner.Y <= page.Bottom)
            );
        canvas.Save();
        Point end = page.Corner + size;
        if (!isWhole)
            canvas.ClipRect(
                new SKRect(
                    (float)page.Corner.X,
                    (float)Math.Max(page.Top, page.Corner.Y),
                    (float)end.X,
                    (float)Math.Min(page.Bottom, end.Y)
                )
            );
        using var fill = new SKPaint { IsAntialias = true };
        foreach (var (outline, colour) in layer.Patches.Where(patch => Reaches(patch.Outline)))
        {
            fill.Color = SKColor.Parse(colour);
            Paint(outline, fill);
        }
        PaintLines(layer, layer.Lines.Where(Reaches));
        canvas.Restore();
        fill.Color = SKColor.Parse(layer.TextColour);
        foreach (Label label in layer.Labels.Where(label => label.From.Y >= page.Top && label.From.Y < page.Bottom))
            Paint(label, fill);
    }

    private void PaintLines(Layer layer, IEnumerable<Outline> lines)
    {
        using SKPathEffect? dots = layer.Pen.IsDotted ? SKPathEffect.CreateDash([Pen.Dot, Pen.Gap], 0) : null;
        using var pen = new SKPaint
        {
            IsAntialias = true,
            Style = SKPaintStyle.Stroke,
            Color = SKColor.Parse(layer.Pen.Colour),
            StrokeWidth = (float)layer.Pen.Width,
            StrokeCap = dots is null ? SKStrokeCap.Square : SKStrokeCap.Butt,
            PathEffect = dots,
        };
        foreach (Outline line in lines)
            Paint(line, pen);
    }

    private void Paint(Outline outline, SKPaint paint)
    {
        cancellation.ThrowIfCancellationRequested();
        using var builder = new SKPathBuilder();
        builder.MoveTo(ToSkia(outline.Start));
        foreach (var (end, radius, turn) in outline.Legs)
        {
            SKPathDirection direction = turn > 0 ? SKPathDirection.Clockwise : SKPathDirection.CounterClockwise;
            if (turn == 0)
                builder.LineTo(ToSkia(end));
            else
                builder.ArcTo(ToSkia(new Point(radius, radius)), 0, SKPathArcSize.Small, direction, ToSkia(end));
        }
        using SKPath path = builder.Detach();
        canvas.DrawPath(path, paint);
    }

    private void Paint(Label label, SKPaint paint)
    {
        cancellation.ThrowIfCancellationRequested();
        List<(string Text, SKFont Font)> runs = fonts.Runs(label);
        float[] widths = [.. runs.Select(run => run.Font.MeasureText(run.Text))];
        canvas.Save();
        canvas.Translate(ToSkia(label.Anchor));
        canvas.RotateDegrees((float)label.Angle);

        // The figure left room for Helvetica. A wider font is narrowed, or it would run into its neighbours.
        if (widths.Sum() > label.Width)
            canvas.Scale((float)label.Width / widths.Sum(), 1);
        float x = label.IsTurnedOver ? -widths.Sum() : 0;
        foreach (var ((text, font), width) in runs.Zip(widths))
        {
            canvas.DrawText(text, x, 0, SKTextAlign.Left, font, paint);
            x += width;
        }
        canvas.Restore();
    }
}
