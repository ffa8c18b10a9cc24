using System.Globalization;
using Sbix.Runtime;

namespace Sbix.Cli;

/// <summary>
/// Shows the progress of a long stage with a time estimate: as a bar that is redrawn on a terminal, and as
/// an occasional plain line in a log. Short runs show nothing.
/// </summary>
internal sealed class ProgressLine(TextWriter error, bool redraws, TimeProvider clock) : IProgress<RunProgress>
{
    private const int BarWidth = 20;

    private readonly Lock gate = new();
    private readonly long created = clock.GetTimestamp();
    private double nextShowing = redraws ? 1 : 30;
    private double stageStart;
    private string? stage;
    private int drawnWidth;

    public void Report(RunProgress value)
    {
        lock (gate)
        {
            double now = clock.GetElapsedTime(created).TotalSeconds;
            if (value.Stage != stage)
                (stage, stageStart) = (value.Stage, now);
            if (now < nextShowing)
                return;
            nextShowing = now + (redraws ? 0.2 : 30);
            Show(Math.Clamp(value.Fraction, 0, 1), now - stageStart);
        }
    }

    public void Clear()
    {
        lock (gate)
        {
            if (drawnWidth > 0)
                error.Write($"\r{new string(' ', drawnWidth)}\r");
            drawnWidth = 0;
        }
    }

    private void Show(double fraction, double elapsed)
    {
        string left =
            fraction > 0.01 && elapsed > 0.5
                ? $", about {Units.Duration(elapsed * (1 - fraction) / fraction)} left"
                : "";
        string state = string.Create(CultureInfo.InvariantCulture, $"{stage}: {fraction * 100:0}%{left}");
        if (!redraws)
        {
            error.WriteLine(state);
            return;
        }
        string line = $"[{new string('#', (int)(fraction * BarWidth)).PadRight(BarWidth)}] {state}";
        error.Write($"\r{line.PadRight(drawnWidth)}");
        drawnWidth = Math.Max(drawnWidth, line.Length);
    }
}
