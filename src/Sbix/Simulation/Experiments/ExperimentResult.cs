using Sbix.Inference;

namespace Sbix.Simulation.Experiments;

/// <summary>How to repeat one of the paper's experiments.</summary>
public sealed record ExperimentOptions
{
    /// <summary>The simulations for each point; the paper has 100.</summary>
    public int Replicates { get; init; } = 100;

    /// <summary>The search, where the paper does not name one.</summary>
    public SearchStrategy Search { get; init; }

    /// <summary>Larger trees are left out.</summary>
    public int MostTaxa { get; init; } = int.MaxValue;

    /// <summary>The seed of every random choice.</summary>
    public long Seed { get; init; } = 1;
}

/// <summary>The curves of an experiment.</summary>
public sealed class ExperimentResult
{
    private readonly Panel[] panels;
    private readonly int replicates;

    internal ExperimentResult(Panel[] panels, int replicates) => (this.panels, this.replicates) = (panels, replicates);

    /// <summary>Writes a TSV table with a row for each point.</summary>
    public void WriteTable(Stream output) => ExperimentTable.Write(output, panels, replicates);

    /// <summary>Writes an SVG plot.</summary>
    public void WritePlot(Stream output) => ExperimentPlot.Write(output, panels);
}
