using Sbix.Distances.Estimators;
using Sbix.Likelihood.Profiles;
using Sbix.Models;
using Sbix.Search;
using Sbix.Search.Placement;
using Sbix.Search.Quartets;
using Sbix.Sequences;
using static System.FormattableString;

namespace Sbix.Inference.Stages;

/// <summary>
/// The stage after the paper's swaps, in one word, in a phrase and in plain words. The last two are set by the profile
/// stage.
/// </summary>
internal sealed record RefinementReport(
    string Key,
    string Phrase,
    string Plain,
    SubstitutionModel? Process = null,
    SiteRates? Rates = null
) : StageReport("refinement");

/// <summary>Swaps and regrafts on distances between clade profiles, which also give the lengths.</summary>
internal sealed record ProfileStage : Stage
{
    /// <summary>Below this many changes, a length that profiles cannot tell from 0 is as good as 0.</summary>
    private const double NegligibleChanges = 0.3;

    public override StageReport Run(InferenceRun run)
    {
        PackedAlignment packed = run.Searched.Sequences!;
        SubstitutionModel process = run.Model!.Process!;
        double[] lengths = run.Lengths = BalancedLengths.Estimated(
            run.Topology,
            run.Distances,
            2,
            run.Seed,
            run.Context
        );
        var patterns = new SitePatterns(packed.Alignment, packed.Summary);
        SiteRates rates = new ProfileRefinement(
            patterns,
            process,
            run.Options.Gamma,
            run.Topology,
            lengths,
            run.Context
        ).Run(run.MayMove);

        // On genomes, what profiles cannot tell from 0 can still be several changes, which distances between leaves do
        // resolve.
        if (patterns.EffectiveLength * ProfileKernel.Resolution > NegligibleChanges)
        {
            double[] balanced = LengthsStage.FromRepresentatives(run);
            for (int edge = 0; edge < lengths.Length; edge++)
                lengths[edge] =
                    lengths[edge] > 0 ? lengths[edge] : Math.Clamp(balanced[edge], 0, ProfileKernel.Resolution);
        }
        string ratesPhrase = rates.Shape is { } shape
            ? Invariant($"a rate for each site (gamma shape {shape:G3})")
            : "equal rates across sites";
        string phrase =
            $"swaps and regrafts on distances between clade profiles, under {process.Name} with {ratesPhrase}";
        return new RefinementReport(
            "profiles",
            phrase,
            "subtrees moved to fit what each clade's sequences say of their ancestor",
            process,
            rates
        );
    }
}

/// <summary>
/// Regrafts to the nearest reconstructed ancestor. A branch's length is then its number of changes, per site at which
/// a change could be seen, with Jukes and Cantor's correction.
/// </summary>
internal sealed record AncestorStage : Stage
{
    public override StageReport Run(InferenceRun run)
    {
        PackedAlignment packed = run.Searched.Sequences!;
        var placer = new AncestorPlacer(packed.Bits, run.Topology, run.Context);
        placer.RegraftWhileBetter(run.MayMove);
        double ceiling = 1 - (1.0 / packed.Bits.StateCount);
        double Corrected(int changes, double sites) =>
            -ceiling * Math.Log(Math.Max(FormulaEstimator.SaturatedArgument, 1 - (changes / sites / ceiling)));
        run.Lengths =
        [
            .. placer
                .CountChanges()
                .Zip(VisibleSites(packed, run.Topology), (changes, sites) =>
                    changes == 0 ? 0 : Corrected(changes, sites)
                ),
        ];
        return new RefinementReport(
            "ancestors",
            "regrafts to the nearest reconstructed ancestor, as the sequences are nearly identical",
            "subtrees moved to where they need the fewest changes, as the sequences are nearly identical"
        );
    }

    /// <summary>
    /// By edge, the sites that are known on both sides, if the gaps of different taxa fall independently.
    /// </summary>
    private static double[] VisibleSites(PackedAlignment packed, Topology topology)
    {
        int[] known = packed.Summary.KnownSites,
            preorder = topology.Preorder();
        double columns = Math.Max(known.Max(), packed.Summary.Variable.Length + packed.Summary.Constant.Length),
            absent = packed.Summary.AbsentConstants.Sum();
        var (unknownBelow, unknownAbove) = (new double[topology.Capacity], new double[topology.Capacity]);
        foreach (int node in preorder.Reverse())
            unknownBelow[node] = topology.IsLeaf(node)
                ? 1 - (known[node] / columns)
                : unknownBelow[topology.Left(node)] * unknownBelow[topology.Right(node)];
        foreach (int node in preorder)
            unknownAbove[node] =
                node == topology.Top
                    ? 1 - (known[topology.Anchor] / columns)
                    : unknownAbove[topology.Parent(node)] * unknownBelow[topology.Sibling(node)];
        return [.. unknownBelow.Zip(unknownAbove, (below, above) => (columns + absent) * (1 - below) * (1 - above))];
    }
}

/// <summary>
/// Pauplin's balanced lengths. If it <paramref name="SparesNoise"/>, remote taxa count only where they must.
/// </summary>
internal sealed record LengthsStage(bool FromAllDistances, bool SparesNoise) : Stage
{
    public static double[] FromRepresentatives(InferenceRun run) =>
        BalancedLengths.Estimated(
            run.Topology,
            run.Distances,
            RepresentativeCoster.Representatives / 2,
            run.Seed,
            run.Context
        );

    public override StageReport Run(InferenceRun run)
    {
        if (SparesNoise && RemoteTaxa.Find(run.Distances, run.Context) is { } isRemote)
        {
            run.Lengths = BalancedLengths.Estimated(
                run.Topology,
                run.Distances,
                RepresentativeCoster.Representatives,
                run.Seed,
                run.Context,
                isRemote
            );
            RemoteTaxa.EvenOut(run.Topology, run.Lengths, isRemote);
        }
        else
        {
            run.Lengths = FromAllDistances
                ? BalancedLengths.Exact(run.Topology, run.Distances, run.Context)
                : FromRepresentatives(run);
        }
        return new StageReport("branch lengths");
    }
}
