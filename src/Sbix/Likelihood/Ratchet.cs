using Sbix.Likelihood.Moves;
using Sbix.Likelihood.Vectors;
using Sbix.Runtime;
using Sbix.Vectors;

namespace Sbix.Likelihood;

/// <summary>How long a ratchet goes on.</summary>
/// <param name="Patience">It ends after so many rounds without a clear gain.</param>
/// <param name="IsWide">Whether fusions of any size are tried, and with limits that grow with the data.</param>
internal sealed record RatchetPlan(int Patience, bool IsWide);

/// <summary>
/// The likelihood ratchet (Nixon 1999; Vos 2003), for a tree that is not cut. On a long alignment a try is slow, and
/// the optima lie far apart. So rivals of the tree are searched for on small samples of the sites, and all the sites
/// only judge the places where those differ from it.
/// </summary>
internal sealed class Ratchet(PartitionedModel model, Region whole, RegionSearch search, RunContext context)
{
    /// <summary>In log units.</summary>
    private const double ClearGain = 1;

    private const int MostRoundsPerPatience = 4;

    /// <summary>In nodes. To climb from a larger fusion takes nearly as long as a new search.</summary>
    private const int LargestUsualFusion = 32;

    /// <summary>
    /// A round's samples, as patterns of DNA, with their tries. The smaller crosses high barriers, and the larger tells
    /// close rivals apart.
    /// </summary>
    private static readonly (double Patterns, int Tries)[] Samples = [(700, 32), (1600, 8)];

    public void Run(RatchetPlan plan, bool[] movable, ulong seed)
    {
        HashSet<ulong> tried = [];
        for (int round = 0, idle = 0; idle < plan.Patience && round < MostRoundsPerPatience * plan.Patience; round++)
        {
            var rivals = new Region[Samples.Length];
            context.For(rivals.Length, (index, _) =>
                rivals[index] = Rival(
                    Samples[index],
                    movable,
                    new SeededRandom(SeededRandom.Derive(seed, (round * Samples.Length) + index))
                )
            );

            // A single NNI has been tried already. The largest go first, so that the threads finish together.
            IEnumerable<Fusion> fusions = rivals
                .SelectMany(rival => Fusion.Between(whole.Topology, rival.Topology, rival.Lengths))
                .Where(fusion =>
                    fusion.Nodes.Length > 2
                    && (plan.IsWide || fusion.Nodes.Length <= LargestUsualFusion)
                    && tried.Add(fusion.Key)
                )
                .OrderByDescending(fusion => fusion.Nodes.Length);
            double before = search.LogLikelihood;
            search.Fuse([.. fusions], ClimbLimits.Try.Scaled(plan.IsWide ? search.Scale : 1));
            idle = search.LogLikelihood > before + ClearGain ? 0 : idle + 1;
        }
    }

    private Region Rival((double Patterns, int Tries) sample, bool[] movable, SeededRandom random)
    {
        double patterns = model.Alignment.Alphabet.StateCount > 4 ? sample.Patterns / 2 : sample.Patterns;
        double share = Math.Min(0.5, patterns / model.Layout.Weights.Length);
        Region rival = whole.Copy();
        ClvTree tree = new ClvTree(context, LaneMath.Widest).Load(
            rival,
            model.Alignment,
            model.Thinned(share, random),
            _ => null
        );
        var sampled = new RegionSearch(tree, [new ClvTree(context, LaneMath.Widest)], isDivided: false, context)
        {
            Scale = Math.Max(1, search.Scale * Math.Sqrt(share)),
        };
        sampled.Climb(movable, ClimbLimits.Try);
        sampled.Perturb(movable, sample.Tries, random.NextBits());
        return rival;
    }
}
