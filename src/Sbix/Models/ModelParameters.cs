namespace Sbix.Models;

/// <summary>
/// The free parameters of a model as logarithms that are nearly independent, for a search. The first is the rate of the
/// sites that change. Every exchange rate and frequency has one, although only their ratios count: otherwise all would
/// move with the last.
/// </summary>
internal sealed class ModelParameters
{
    private readonly SiteModel start;
    private readonly List<(double Value, double Low, double High)> axes = [];
    private readonly int? shapeAt,
        invariantAt,
        ratesAt,
        frequenciesAt;
    private SubstitutionModel lastProcess;
    private double[] lastProcessPoint;

    public ModelParameters(SiteModel start, bool fitsProcess = true)
    {
        (this.start, lastProcess) = (start, start.Process);
        ModelSpec spec = start.Spec;
        Add([start.Rate / (1 - start.Invariant)], 1e-4, 1e4);
        if (spec is { Categories: > 1, GivenShape: null })
            shapeAt = Add([start.Shape], 0.02, 100);
        if (spec is { HasInvariant: true, GivenInvariant: null })
            invariantAt = Add([start.Invariant / (1 - start.Invariant)], 1e-5, 1e4);
        if (fitsProcess && spec.GivenRates is null && spec.Family.RateCount > 0)
            ratesAt = Add([1, .. spec.Family.RatesLike(start.Process.Exchanges)], 3e-3, 300);
        if (fitsProcess && spec.Frequencies == FrequencySource.Fitted)
            frequenciesAt = Add(start.Process.Frequencies, 1e-3, 2);
        lastProcessPoint = Start[ProcessAt..];
    }

    public double[] Start => [.. axes.Select(axis => axis.Value)];

    public (double Low, double High)[] Bounds => [.. axes.Select(axis => (axis.Low, axis.High))];

    private int ProcessAt => ratesAt ?? frequenciesAt ?? axes.Count;

    public SiteModel At(double[] point)
    {
        double[] values = Array.ConvertAll(point, Math.Exp);
        if (!point.AsSpan(ProcessAt).SequenceEqual(lastProcessPoint))
            (lastProcess, lastProcessPoint) = (ProcessOf(values), point[ProcessAt..]);
        double invariant = invariantAt is { } odds ? values[odds] / (1 + values[odds]) : start.Invariant;
        return new SiteModel(
            start.Spec,
            lastProcess,
            shapeAt is { } shape ? values[shape] : start.Shape,
            invariant,
            values[0] * (1 - invariant)
        );
    }

    private SubstitutionModel ProcessOf(double[] values)
    {
        ModelFamily family = start.Spec.Family;
        int states = start.Process.StateCount;
        double[] exchanges = ratesAt is { } first
            ? family.Exchanges(
                [.. values.Skip(first + 1).Take(family.RateCount).Select(rate => rate / values[first])],
                states
            )
            : start.Process.Exchanges;
        return new SubstitutionModel(
            family.Name,
            frequenciesAt is { } at ? values[at..] : start.Process.Frequencies,
            exchanges
        );
    }

    private int Add(double[] values, double low, double high)
    {
        axes.AddRange(
            values.Select(value => (Math.Log(value), Math.Log(Math.Min(low, value)), Math.Log(Math.Max(high, value))))
        );
        return axes.Count - values.Length;
    }
}
