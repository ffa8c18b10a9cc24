using Sbix.Distances.Estimators;
using Sbix.Runtime;
using Sbix.Sequences;

namespace Sbix.Distances.Kinds;

/// <summary>What the user asks of distances.</summary>
internal sealed record DistanceSettings(
    DistanceModel Model, double? Gamma, bool CompleteDeletion, MissingPolicy Missing, IReadOnlyList<Partition>? Partitions, IReadOnlyList<int>? ConstantSites);

/// <summary>
/// What a kind of data offers to a run: distances, a description, and perhaps a resampling and sequences.
/// A further kind is a subclass, and a line in <see cref="Of"/>.
/// </summary>
internal abstract class Evidence(Dataset data)
{
    public Dataset Data => data;

    /// <summary>The kind in one word, for programs.</summary>
    public abstract string Kind { get; }

    /// <summary>What there is of each taxon, for people, such as "500 DNA sites".</summary>
    public abstract string Contents { get; }

    /// <summary>How many sites or like units there are, if the kind has any.</summary>
    public virtual int? Units => null;

    /// <summary>The aligned sequences, if the kind has any. The stages that go beyond distances need them.</summary>
    public virtual Alignment? Alignment => null;

    /// <summary>The same, ready for comparing.</summary>
    public virtual PackedAlignment? Sequences => null;

    /// <summary>Why there can be no bootstrap, or null if there can.</summary>
    public virtual string? WhyNoResampling => null;

    /// <summary>The only place that asks what kind a data set is.</summary>
    public static Evidence Of(Dataset data, DistanceSettings settings, RunContext context) => data switch
    {
        Alignment alignment => AlignmentEvidence.Of(alignment, settings, context),
        DistanceMatrix matrix => new MatrixEvidence(matrix, settings, context),
        _ => throw new ArgumentException($"{data.GetType().Name} is no known kind of data.", nameof(data)),
    };

    /// <summary>The aligned columns of a data set, if it has any.</summary>
    public static Alignment? ColumnsOf(Dataset data) => data as Alignment;

    /// <summary>The distances, with none missing. <paramref name="model"/> is given if and only if there are <see cref="Sequences"/>.</summary>
    public abstract DistanceSource Measure(PairModel? model);

    /// <summary>A bootstrap replicate, with its own order of taxa: in a fixed one, ties would fall the same way each time and pass for support.</summary>
    public virtual Evidence Resample(SeededRandom random, RunContext job) => throw new InvalidOperationException(WhyNoResampling);

    /// <summary>The evidence with each group of identical taxa standing as one, and the way to put them back.</summary>
    public virtual (Evidence Distinct, IdenticalTaxa? Identical) WithoutRepeats() => (this, null);
}
