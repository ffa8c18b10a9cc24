using Sbix.Runtime;
using Sbix.Sequences;

namespace Sbix.Search.Starts;

/// <summary>
/// Neighbour joining for large alignments, in nearly linear time and without a matrix. Each round joins the clades
/// that are each other's best partners, and a joined clade stands as its reconstructed ancestor. Unlike insertion, it
/// decides the deep splits last, when the clades are known.
/// </summary>
internal sealed class AncestorJoining
{
    /// <summary>So few clades are joined by BIONJ on their matrix.</summary>
    private const int FewClades = 200;

    /// <summary>The worse pairs of a round wait, as a better partner may yet be found or formed.</summary>
    private const double ShareJoined = 0.6;

    /// <summary>
    /// A ladder has only two pairs at a time. One-sided choices make up this share of the clades, so that rounds stay
    /// few.
    /// </summary>
    private const double LeastShare = 0.02;

    /// <summary>A new survey is made when the clades have shrunk to this share.</summary>
    private const double SurveyShare = 0.4;

    /// <summary>Branch lengths are noisy, so neither child counts as the ancestor itself.</summary>
    private const double LeastBranchShare = 0.2;

    private readonly CladeSequences sequences;
    private readonly NearClades near;
    private readonly RunContext context;
    private readonly JoinList joins;
    private readonly int taxa;

    private AncestorJoining(PackedAlignment packed, RunContext context)
    {
        this.context = context;
        taxa = packed.Alignment.TaxonCount;
        joins = new JoinList(taxa);
        sequences = new CladeSequences(packed, context);
        near = new NearClades(sequences, taxa, context);
    }

    public static Topology Build(PackedAlignment packed, ulong seed, RunContext context) =>
        new AncestorJoining(packed, context).Build(new SeededRandom(seed));

    private Topology Build(SeededRandom random)
    {
        int[] clades = [.. Enumerable.Range(0, taxa)];
        for (double surveyAt = clades.Length; clades.Length > FewClades; )
        {
            context.Report("joining", 1 - ((double)clades.Length / taxa));
            if (clades.Length <= surveyAt)
            {
                clades = near.Survey(clades, random);
                surveyAt = SurveyShare * clades.Length;
            }
            near.Refresh(clades);
            int before = clades.Length;
            clades = JoinRound(clades);
            if (clades.Length > before * (1 - (LeastShare / 2)))
                surveyAt = clades.Length;
        }
        float[] Row(int clade, int row) =>
            Array.ConvertAll(clades[..row], other => sequences.Distance(sequences[clade], sequences[other]));
        return joins.Finish(clades, [.. clades.Select(Row)], context.ForJob());
    }

    /// <summary>Gives the clades that are left.</summary>
    private int[] JoinRound(int[] clades)
    {
        int[] choosers = Array.FindAll(clades, clade => near.Best(clade).Clade >= 0);
        Array.Sort(Array.ConvertAll(choosers, clade => near.Best(clade).Score - near.Remoteness[clade]), choosers);
        int[] mutual = Array.FindAll(choosers, clade =>
            clade < near.Best(clade).Clade && near.Best(near.Best(clade).Clade).Clade == clade
        );
        int wanted = (int)Math.Ceiling(Math.Max(ShareJoined * mutual.Length, LeastShare * clades.Length));

        var pairs = new List<(int Kept, int Absorbed)>();
        var (isTaken, isAbsorbed) = (new bool[taxa], new bool[taxa]);
        foreach (int kept in mutual.Concat(choosers).TakeWhile(_ => pairs.Count < wanted))
        {
            int absorbed = near.Best(kept).Clade;
            if (isTaken[kept] || isTaken[absorbed])
                continue;
            isTaken[kept] = isTaken[absorbed] = isAbsorbed[absorbed] = true;
            pairs.Add((kept, absorbed));
            joins.Add(kept, absorbed);
        }
        context.ForRanges(pairs.Count, 64, (start, end, _) =>
        {
            byte[] states = sequences.NewStates(),
                otherStates = sequences.NewStates();
            foreach (var (kept, absorbed) in pairs[start..end])
            {
                double distance = sequences.Distance(sequences[kept], sequences[absorbed]);
                double keptLength = (distance + near.Remoteness[kept] - near.Remoteness[absorbed]) / 2;
                keptLength = Math.Clamp(keptLength, LeastBranchShare * distance, (1 - LeastBranchShare) * distance);
                sequences.Join(kept, keptLength, absorbed, distance - keptLength, states, otherStates);
                near.Joined(kept, absorbed);
            }
        });
        return Array.FindAll(clades, clade => !isAbsorbed[clade]);
    }
}
