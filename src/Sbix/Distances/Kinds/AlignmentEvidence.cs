using Sbix.Distances.Estimators;
using Sbix.Runtime;
using Sbix.Sequences;
using static System.FormattableString;

namespace Sbix.Distances.Kinds;

/// <summary>
/// Aligned sequences, whose columns are resampled. <paramref name="alignment"/> has the columns that count.
/// </summary>
internal sealed class AlignmentEvidence(
    Alignment alignment,
    int sitesGiven,
    DistanceSettings settings,
    DistanceModel plain,
    RunContext context
) : Evidence(alignment)
{
    private PackedAlignment? packed;

    public override string Kind => alignment.Alphabet.Type.ToString().ToLowerInvariant();

    public override string Contents =>
        Invariant($"{sitesGiven:N0} {(alignment.Alphabet.Type == DataType.Dna ? "DNA" : Kind)} sites");

    public override int? Units => sitesGiven;

    public override Alignment Alignment => alignment;

    public override PackedAlignment Sequences => packed ??= Pack();

    public override DistanceModel OwnModel => plain;

    /// <summary>
    /// <paramref name="plain"/> is for columns that were chosen because they vary, which mislead a correction for
    /// unseen changes.
    /// </summary>
    public static AlignmentEvidence Of(
        Alignment given,
        DistanceSettings settings,
        RunContext context,
        DistanceModel plain = DistanceModel.Auto
    )
    {
        if (settings.Partitions is { } partitions)
            given = given.With(Partitioning.Of(partitions, given), given.AbsentConstants);
        if (settings.ConstantSites is { } constants)
        {
            if (given.Alphabet.Type != DataType.Dna)
                throw new InputException(
                    given.Source,
                    "counts of constant sites are for DNA, which this is not; leave them out",
                    Remedy.StateConstantSites
                );
            given = given.With(given.Partitions, [.. constants]);
        }
        Alignment counted = settings.CompleteDeletion ? AlignmentSelection.CompleteColumns(given, context) : given;
        plain = settings.Gamma is null ? plain : DistanceModel.Auto;
        return new AlignmentEvidence(counted, given.SiteCount, settings, plain, context);
    }

    public override DistanceSource Measure(PairModel? model)
    {
        AlignmentSigns.Warn(
            Sequences,
            expectsConstants: model!.Name != DistanceModel.Snp && !settings.CorrectsAscertainment,
            areVariants: plain == DistanceModel.P,
            context
        );
        if (settings.Linking is { } linking)
            return new LinkingDistances(Sequences, model.EstimatorFor(Sequences, context), linking);
        var distances = new SequenceDistances(Sequences, model, context);
        if (settings.Missing == MissingPolicy.Error)
            distances.RefuseUnsharedPairs();
        return distances;
    }

    public override Evidence Resample(SeededRandom random, RunContext job)
    {
        Alignment shuffled = AlignmentSelection.Taxa(alignment, random.Permutation(alignment.TaxonCount));
        Alignment drawn = AlignmentSelection.Resampled(shuffled, random, job);
        return new AlignmentEvidence(
            drawn,
            alignment.SiteCount,
            settings with
            {
                Missing = MissingPolicy.Estimate,
            },
            plain,
            job
        );
    }

    public override (Evidence Distinct, IdenticalTaxa? Identical) WithoutRepeats()
    {
        var identical = new IdenticalTaxa(alignment, context);
        return (new AlignmentEvidence(identical.Distinct, sitesGiven, settings, plain, context), identical);
    }

    private PackedAlignment Pack()
    {
        PackedAlignment bits = PackedAlignment.Of(alignment, context);
        if (settings.Linking is null)
            Overlap.Require(bits);
        return bits;
    }
}
