namespace Sbix.Models;

/// <summary>
/// The free parameters of a model as logarithms, for a search. First come those that only set the rates and shares of
/// its classes, beginning with the rate of the sites that change; then those of its process.
/// </summary>
internal sealed class ModelParameters
{
    private readonly SiteModel start;
    private readonly List<(double Value, double Low, double High)> axes = [];
    private readonly int? shapeAt;
    private readonly int? invariantAt;
    private readonly (Ratios Rates, Ratios Shares)? freeAt;
    private readonly Ratios? exchangesAt;
    private readonly Ratios? frequenciesAt;
    private (double[] Point, SubstitutionModel Process) last;

    public ModelParameters(SiteModel start, bool fitsProcess = true)
    {
        this.start = start;
        ModelSpec spec = start.Spec;
        Add([start.Rate / (1 - start.Invariant)], 1e-4, 1e4);
        if (spec is { HasGamma: true, GivenShape: null })
            shapeAt = Add([start.Shape], 0.02, 100);
        if (spec is { HasInvariant: true, GivenInvariant: null })
            invariantAt = Add([start.Invariant / (1 - start.Invariant)], 1e-5, 1e4);
        if (spec is { HasFreeRates: true, GivenClasses: null })
            freeAt = (
                AddRatios([.. start.Free.Select(rates => rates.Rate)], 1e-6),
                AddRatios([.. start.Free.Select(rates => rates.Share)])
            );
        RateAxes = axes.Count;
        if (fitsProcess && spec.GivenRates is null && spec.Family.RateCount > 0)
            exchangesAt = AddRatios([1, .. spec.Family.RatesLike(start.Process.Exchanges)]);

        if (fitsProcess && spec.Frequencies == FrequencySource.Fitted)
            frequenciesAt = AddRatios(start.Process.Frequencies);
        Start = [.. axes.Select(axis => axis.Value)];
        last = (Start[RateAxes..], start.Process);
    }

    public double[] Start { get; }

    /// <summary>How many axes leave the process as it is.</summary>
    public int RateAxes { get; }

    /// <summary>
    /// The model at the nearest point within the bounds, and then a <paramref name="step"/> along one axis.
    /// </summary>
    public SiteModel At(double[] point, int axis = 0, double step = 0)
    {
        point = [.. point.Zip(axes, (value, bounds) => Math.Clamp(value, bounds.Low, bounds.High))];
        point[axis] += step;
        double[] values = Array.ConvertAll(point, Math.Exp);
        if (!point.AsSpan(RateAxes).SequenceEqual(last.Point))
            last = (point[RateAxes..], ProcessOf(values));
        double invariant = invariantAt is { } odds ? values[odds] / (1 + values[odds]) : start.Invariant;
        return new SiteModel(
            start.Spec,
            last.Process,
            shapeAt is { } shape ? values[shape] : start.Shape,
            invariant,
            values[0] * (1 - invariant)
        )
        {
            Free = freeAt is var (rates, shares)
                ? RateClass.Normalised([
                    .. rates.Of(values).Zip(shares.Of(values), (rate, share) => new RateClass(rate, share)),
                ])
                : start.Free,
        };
    }

    /// <summary>A gradient without its parts that lead out of the bounds, or lie beyond them.</summary>
    public double[] WithinBounds(double[] point, double[] gradient)
    {
        bool IsFree(int axis) =>
            point[axis] >= axes[axis].Low
            && point[axis] <= axes[axis].High
            && point[axis] != (gradient[axis] > 0 ? axes[axis].High : axes[axis].Low);
        return [.. gradient.Select((slope, axis) => IsFree(axis) ? slope : 0)];
    }

    private SubstitutionModel ProcessOf(double[] values)
    {
        ModelFamily family = start.Spec.Family;
        double[] exchanges = start.Process.Exchanges;
        if (exchangesAt?.Of(values) is [double unit, .. var rates])
            exchanges = family.Exchanges(Array.ConvertAll(rates, rate => rate / unit), start.Process.StateCount);
        return new SubstitutionModel(family.Name, frequenciesAt?.Of(values) ?? start.Process.Frequencies, exchanges);
    }

    /// <summary>
    /// Values are relative to their greatest. With a small one as the unit, all axes would rise and fall together.
    /// </summary>
    private Ratios AddRatios(double[] values, double least = 1e-4)
    {
        int unit = Array.IndexOf(values, values.Max());
        double[] others = [.. values.Where((_, index) => index != unit).Select(value => value / values[unit])];
        return new Ratios(Add(others, least, 1e3), others.Length, unit);
    }

    private int Add(double[] values, double low, double high)
    {
        axes.AddRange(
            values.Select(value => (Math.Log(value), Math.Log(Math.Min(low, value)), Math.Log(Math.Max(high, value))))
        );
        return axes.Count - values.Length;
    }

    /// <summary>So many axes from the first on, and the place among them of the value that stays 1.</summary>
    private sealed record Ratios(int First, int Count, int Unit)
    {
        public double[] Of(double[] values) =>
            [.. values.AsSpan(First, Unit), 1, .. values.AsSpan(First + Unit, Count - Unit)];
    }
}
