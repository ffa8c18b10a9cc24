using Sbix.Distances;
using Sbix.Distances.Estimators;
using Sbix.Models;
using Sbix.Runtime;
using Sbix.Search;
using Sbix.Search.Starts;
using Sbix.Sequences;
using Sbix.Vectors;

namespace Sbix.Likelihood.Profiles;

/// <summary>
/// Scores substitution processes by their likelihood on a quick tree of a sample of the data, so the time does not grow
/// with its size.
/// </summary>
internal sealed class ModelFit
{
    private const int SampleTaxa = 64;
    private const int SampleVariableSites = 1500;

    private readonly SitePatterns patterns;
    private readonly double[] stateCounts;
    private readonly Region region;
    private readonly RunContext context;
    private readonly ProfileTree tree = new();
    private double[]? siteRates;

    public ModelFit(PackedAlignment packed, RunContext context)
    {
        this.context = context;
        PackedAlignment sample = PackedAlignment.Of(Sample(packed.Alignment, context), context);
        patterns = new SitePatterns(sample.Alignment, sample.Summary);
        double knownStates = sample.Summary.KnownSites.Sum(count => (double)count);
        stateCounts = Array.ConvertAll(sample.Summary.Frequencies, frequency => frequency * knownStates);
        var source = new SequenceDistances(sample, new PairModel(DistanceModel.Jc69, null), context);
        var (topology, lengths) = NeighbourJoining.Build(
            StoredDistances.Compute(source, context).Rows,
            bionj: true,
            context
        );
        region = Region.Whole(topology, Array.ConvertAll(lengths, length => Math.Clamp(length, 1e-4, 1)));
    }

    /// <summary>What the Bayesian information criterion takes off a log-likelihood for fitted parameters.</summary>
    public double ChargeFor(int parameters) => 0.5 * parameters * Math.Log(patterns.EffectiveLength + 1);

    public void FitRatesAndLengths(SubstitutionModel process)
    {
        Load(process);
        tree.MeasureAllEdges();
        SiteRates rates = RateSurvey.Fit(patterns, process, [region], null, [tree], context);
        siteRates = rates.Rates;
        for (int edge = 0; edge < region.Lengths.Length; edge++)
            region.Lengths[edge] *= rates.Scale;
        Load(process);
        tree.MeasureAllEdges();
    }

    public double LogLikelihood(SubstitutionModel process, bool remeasure = false)
    {
        Load(process);
        if (remeasure)
            tree.MeasureAllEdges();
        double total = patterns.Sum(tree.SiteLogLikelihoods(1));

        // The frequencies of the tips' own states were divided out.
        for (int state = 0; state < process.StateCount; state++)
            total += stateCounts[state] * Math.Log(process.Frequencies[state]);
        return total;
    }

    /// <summary>
    /// How much the last log-likelihood rises, at best, if some node is a root whose sites mostly had
    /// <paramref name="state"/>.
    /// </summary>
    public double GainFromUniformRoot(int state)
    {
        ProfileKernel kernel = tree.Kernel;
        AlignedFloats uniform = tree.Borrow(),
            atNode = tree.Borrow(),
            unused = tree.Borrow();
        kernel.Layout.FillUniform(state, uniform);
        double best = 0;
        foreach (int node in region.Topology.Preorder())
        {
            int parent = region.Topology.Parent(node);
            kernel.Merge(
                tree.Profile(new Subtree(node, parent)),
                0,
                tree.Profile(new Subtree(parent, node)),
                region.Lengths[node],
                atNode
            );
            tree.LogScales.Span.Clear();
            kernel.Merge(atNode, 0, uniform, kernel.Distance(atNode, uniform, 0.1).Distance, unused, tree.LogScales);
            best = Math.Max(best, patterns.Sum(tree.LogScalesBySite()));
        }
        return best;
    }

    /// <summary>The sample never depends on the user's seed, so neither does the model.</summary>
    private static Alignment Sample(Alignment alignment, RunContext context)
    {
        var random = new SeededRandom(0);
        if (alignment.TaxonCount > SampleTaxa)
            alignment = AlignmentSelection.Taxa(alignment, random.Permutation(alignment.TaxonCount)[..SampleTaxa]);
        var summary = new ColumnSummary(alignment, context);
        double share = (double)SampleVariableSites / summary.Variable.Length;
        return share >= 1
            ? alignment
            : AlignmentSelection.Columns(alignment, summary.Columns(_ => random.NextDouble() < share), context);
    }

    private void Load(SubstitutionModel process)
    {
        context.Cancellation.ThrowIfCancellationRequested();
        tree.Load(region, ProfileKernel.For(new ProfileLayout(patterns, process, siteRates)));
    }
}
