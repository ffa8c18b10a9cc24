using Sbix.Distances;
using Sbix.Distances.Estimators;
using Sbix.Likelihood.Scoring;
using Sbix.Models;
using Sbix.Runtime;
using Sbix.Search.Starts;
using Sbix.Sequences;

namespace Sbix.Likelihood;

/// <summary>
/// Choices of a model that are made before there is a tree, on a BIONJ tree of a sample of the data. The sample never
/// depends on the user's seed, so neither do they.
/// </summary>
internal static class ModelPreview
{
    /// <summary>The name of the best of the protein matrices that also give a distance.</summary>
    public static string ProteinMatrix(PackedAlignment packed, RunContext context)
    {
        if (packed.Alignment.TaxonCount < 4 || packed.Summary.Variable.Length == 0)
            return "LG";
        PartitionedModel model = OnTree(Sample(packed.Alignment, taxa: 24, variableSites: 300, context), context);
        model.ChooseRoughly(new ModelSpec(ModelFamily.Named("LG")), shape: null);
        return model.Models[0].Spec.Family.Name;
    }

    /// <summary>The process from which a choice by BIC sets out.</summary>
    public static ModelSpec GeneralModel(PackedAlignment packed, RunContext context) =>
        packed.Alignment.Alphabet.Type switch
        {
            DataType.Dna => ModelSpec.Parse("GTR+F"),
            DataType.Protein => ModelSpec.Parse("LG"),
            DataType.Binary => ModelSpec.Parse(HasUnequalRates(packed, context) ? "GTR2+FO" : "JC2"),
            _ => ModelSpec.Parse(HasUnequalRates(packed, context) ? "MK+FO" : "MK"),
        };

    /// <summary>
    /// Unequal frequencies of characters may come from unequal rates, as with cognates, or from an ancestor that had
    /// mostly one state, as with variants against a reference. So the likelihoods are those given a further taxon with
    /// only that state.
    /// </summary>
    private static bool HasUnequalRates(PackedAlignment packed, RunContext context)
    {
        if (packed.Alignment.TaxonCount < 4 || packed.Summary.Variable.Length == 0)
            return false;
        Alignment sample = Sample(packed.Alignment, taxa: 64, variableSites: 1500, context);
        var commonest = (byte)Array.IndexOf(packed.Summary.Frequencies, packed.Summary.Frequencies.Max());
        byte[] uniform = [.. Enumerable.Repeat(commonest, sample.SiteCount)];
        sample = new Alignment(sample.Source, [.. sample.Names, ""], [.. sample.Rows, uniform], sample.Alphabet);
        double Criterion(string name)
        {
            PartitionedModel model = OnTree(sample, context, ModelSpec.Parse(name));
            model.ChooseRoughly(model.Partitions[0].Named!, shape: null);
            new LikelihoodSearch(model, context.ForJob()).FitLengths(passes: 2);
            model.Refit(cells: 1e6, mostSteps: 8, tolerance: 0.05);
            SiteModel fitted = model.Models[0];
            double given = sample.SiteCount * Math.Log(fitted.Process.Frequencies[commonest]);
            return model.LogLikelihood() - given - ModelSelection.Penalty(fitted, sample.SiteCount);
        }
        return Criterion("MK+F+G4") > Criterion("MK+G4");
    }

    private static Alignment Sample(Alignment alignment, int taxa, int variableSites, RunContext context)
    {
        var random = new SeededRandom(0);
        alignment = alignment.With(partitions: null, absentConstants: null);
        if (alignment.TaxonCount > taxa)
            alignment = AlignmentSelection.Taxa(alignment, random.Permutation(alignment.TaxonCount)[..taxa]);
        var summary = new ColumnSummary(alignment, context);
        double share = (double)variableSites / summary.Variable.Length;
        return share >= 1
            ? alignment
            : AlignmentSelection.Columns(alignment, summary.Columns(_ => random.NextDouble() < share), context);
    }

    private static PartitionedModel OnTree(Alignment sample, RunContext context, ModelSpec? named = null)
    {
        context = context.ForJob() with { Threads = context.Threads };
        var packed = PackedAlignment.Of(sample, context);
        var distances = new SequenceDistances(packed, new PairModel(DistanceModel.Jc69, null), context);
        var (topology, lengths) = NeighbourJoining.Build(
            StoredDistances.Compute(distances, context).Rows,
            bionj: true,
            context
        );
        lengths = Array.ConvertAll(lengths, length => Math.Clamp(length, 1e-4, 1));
        return new PartitionedModel(
            packed,
            PartitionSites.Of(sample, sample, new ModelRequest(named, null), context),
            topology,
            lengths,
            context
        );
    }
}
