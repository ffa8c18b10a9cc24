using Sbix.Formats;
using Sbix.Inference;
using Sbix.Inference.Stages;

namespace Sbix.Results;

/// <summary>
/// The distances of a data set. Those of a large alignment are computed as they are asked for, so they take no memory.
/// </summary>
public sealed class DistanceResult
{
    private readonly RunInput input;
    private readonly MeasuredDistances distances;

    internal DistanceResult(RunInput input)
    {
        this.input = input;
        distances = DistancesStage.Run(input, input.NewPlanner().ForDistances());
    }

    /// <summary>The taxon names, in input order.</summary>
    public IReadOnlyList<string> Names => input.Evidence.Data.Names;

    /// <summary>What was read and how it was measured, a line each, for people.</summary>
    public IReadOnlyList<(string Name, string Value)> Settings =>
        new DataDescription(input, distances.Model).Settings();

    /// <summary>The distance between two taxa, by their positions in <see cref="Names"/>.</summary>
    public double this[int first, int second] =>
        (uint)first < Names.Count && (uint)second < Names.Count
            ? distances.Source.Between(first, second)
            : throw new ArgumentOutOfRangeException((uint)first < Names.Count ? nameof(second) : nameof(first));

    /// <summary>Writes the matrix, a few rows at a time.</summary>
    public void Write(Stream output, MatrixFormat format = MatrixFormat.Phylip)
    {
        int[] taxa = [.. Enumerable.Range(0, Names.Count)];
        MatrixWriter.Write(
            output,
            Names,
            (taxon, row) => distances.Source.Fill(taxon, taxa.AsSpan(0, row.Length), row),
            format,
            input.Context
        );
        distances.Source.ReportPairs();
    }
}
