using Sbix.Formats;
using Sbix.Inference;

namespace Sbix.Results;

/// <summary>
/// The distances of a data set. Those of a large alignment are computed as they are asked for, so they take no memory.
/// </summary>
public sealed class DistanceResult
{
    private readonly InferenceRun run;

    internal DistanceResult(InferenceRun run) => this.run = run;

    /// <summary>The taxon names, in input order.</summary>
    public IReadOnlyList<string> Names => run.Evidence.Data.Names;

    /// <summary>What was read and how it was measured, a line each, for people.</summary>
    public IReadOnlyList<(string Name, string Value)> Settings => new RunDescription(run).Settings();

    /// <summary>The distance between two taxa, by their positions in <see cref="Names"/>.</summary>
    public double this[int first, int second] =>
        (uint)first < Names.Count && (uint)second < Names.Count
            ? run.Distances.Between(first, second)
            : throw new ArgumentOutOfRangeException((uint)first < Names.Count ? nameof(second) : nameof(first));

    /// <summary>Writes the matrix, a few rows at a time.</summary>
    public void Write(Stream output, MatrixFormat format = MatrixFormat.Phylip)
    {
        int[] taxa = [.. Enumerable.Range(0, Names.Count)];
        MatrixWriter.Write(
            output,
            Names,
            (taxon, row) => run.Distances.Fill(taxon, taxa.AsSpan(0, row.Length), row),
            format,
            run.Context
        );
        run.Distances.ReportPairs();
    }
}
