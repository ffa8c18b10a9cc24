using Sbix.Distances;
using Sbix.Distances.Estimators;
using Sbix.Distances.Kinds;
using Sbix.Inference;
using Sbix.Inference.Planning;
using Sbix.Inference.Stages;
using Sbix.Results;
using Sbix.Runtime;

namespace Sbix.Clustering;

/// <summary>From data to named clusters.</summary>
internal sealed class ClusterRun(Dataset data, ClusterOptions options, RunContext context)
{
    /// <summary>A distance has seven digits, and one that is at a threshold may be a last bit above it.</summary>
    private const double Rounding = 1e-7;

    private readonly double[] rising = [.. options.Thresholds.Order()];

    public ClusterResult Complete()
    {
        PreviousClusters? previous = options.Previous is { } file
            ? new PreviousClusters(file, rising, data.Names, context)
            : null;

        float[] limits = Array.ConvertAll(rising, threshold => (float)(threshold * (1 + Rounding)));
        var evidence = Evidence.Of(
            data,
            options.Distances.DistanceSettings with
            {
                Linking = new Linking(options.LeastShared, limits[^1]),
            },
            context
        );
        var input = new RunInput(evidence, options.Distances, setsAsideIdentical: false, context);
        PairModel? model = DistancesStage.ChooseModel(input, new DistancePlan(Stored: false, AreRefined: false));
        var description = new DataDescription(input, model);
        string unit = UnitOf(description.Model, evidence);
        WarnOfOtherUnit(description.Model, evidence, unit);

        int[][] groups = Link(evidence, evidence.Measure(model), limits);
        List<(string, string)> settings =
        [
            .. description.Settings(),
            ("Clusters", $"{options.Linkage.ToString().ToLowerInvariant()} linkage; thresholds in {unit}"),
        ];
        List<string> changes = [];
        List<string[]> clusters = [];
        foreach (double threshold in options.Thresholds)
        {
            var earlier = previous?.At(threshold);
            var names = new ClusterNames(groups[Array.IndexOf(rising, threshold)], earlier);
            string level = $"At {ClusterResult.Spell(threshold)}";
            clusters.Add(names.OfTaxa);
            settings.Add((level, names.Summary()));
            changes.AddRange(earlier is null ? [] : names.Changes().Select(change => $"{level}: {change}"));
        }
        return new ClusterResult(data.Names, options.Thresholds, [.. clusters])
        {
            Settings = settings,
            Changes = changes,
        };
    }

    private static string UnitOf(PairModel? model, Evidence evidence) =>
        model?.Name switch
        {
            null => $"the unit of the {evidence.Kind}",
            DistanceModel.Snp => "SNPs (sites that differ)",
            DistanceModel.Alleles => "alleles (loci that differ)",
            DistanceModel.Internode => "branches",
            DistanceModel.Mash => "substitutions per site",
            DistanceModel.P => "the share that differs, from 0 to 1",
            _ => evidence.Sequences is null ? $"the distance {model}" : "substitutions per site",
        };

    private void WarnOfOtherUnit(PairModel? model, Evidence evidence, string unit)
    {
        bool counts = model?.Name is null or DistanceModel.Snp or DistanceModel.Alleles or DistanceModel.Internode;
        if (counts || rising[^1] < 1)
            return;
        string problem =
            $"{data.Source}: thresholds are in {unit}, "
            + $"so {ClusterResult.Spell(rising[^1])} links nearly all; give a lower one";
        context.Warn(
            evidence.Sequences is null
                ? problem
                : context.Advise($"{problem}, or count the differences", Remedy.CountDifferences)
        );
    }

    private int[][] Link(Evidence evidence, DistanceSource distances, float[] limits)
    {
        var unmeasured = new PairTally();
        Links[] parts = [new Links(data.TaxonCount, limits)];
        if (evidence.SpanningPairs() is { } pairs)
        {
            foreach (var (first, second, distance) in pairs)
                parts[0].Add(first, second, distance);
        }
        else
        {
            parts = SingleLinkage.Scan(distances, limits, unmeasured, context);
        }
        Report(unmeasured, evidence);
        int[][] groups = Links.Groups(parts, data.TaxonCount);
        if (options.Linkage == Linkage.Single)
            return groups;

        var merges = new Links(data.TaxonCount, limits);
        foreach (
            var group in Enumerable
                .Range(0, data.TaxonCount)
                .GroupBy(taxon => groups[^1][taxon])
                .Where(group => group.Count() > 1)
        )
            new CompleteLinkage([.. group], distances, data.Source, context).Merge(
                limits[^1],
                merges,
                context.Cancellation
            );
        return Links.Groups([merges], data.TaxonCount);
    }

    private void Report(PairTally unmeasured, Evidence evidence)
    {
        if (unmeasured.Count == 0)
            return;
        string pairs = unmeasured.Describe(data.Names);
        string problem = evidence.Units is null
            ? $"the distance is missing for {pairs}"
            : $"too few sites or loci are shared by {pairs}";
        if (options.Distances.Missing == MissingPolicy.Error)
            throw new InputException(data.Source, $"{problem}; complete the data, or remove such samples");
        string warning = $"{data.Source}: {problem}; such pairs link no clusters";
        context.Warn(evidence.Units is null ? warning : context.Advise(warning, Remedy.LeastShared));
    }
}
