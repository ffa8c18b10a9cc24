namespace Sbix.Simulation.Experiments;

/// <summary>A mean over replicates, with its standard error (0 for a single replicate).</summary>
internal readonly record struct Estimate(double Mean, double StandardError)
{
    public static Estimate Of(IReadOnlyCollection<double> values)
    {
        double mean = values.Average();
        double variance = values.Sum(value => (value - mean) * (value - mean)) / Math.Max(1, values.Count - 1);
        return new Estimate(mean, Math.Sqrt(variance / values.Count));
    }
}

internal sealed record Curve(string Name, IReadOnlyList<(double X, Estimate Y)> Points)
{
    /// <summary>The power of x with which y grows, where that has been fitted.</summary>
    public double? Exponent { get; init; }
}

/// <summary>One plot of an experiment.</summary>
internal sealed record Panel(string Title, string XName, string YName, IReadOnlyList<Curve> Curves)
{
    public bool LogX { get; init; }

    public bool LogY { get; init; }
}
