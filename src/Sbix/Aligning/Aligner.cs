using System.Globalization;
using Sbix.Aligning.Guide;
using Sbix.Aligning.Pairs;
using Sbix.Runtime;
using Sbix.Sequences;
using Sbix.Trees;

namespace Sbix.Aligning;

/// <summary>How far an <see cref="Aligner"/> goes.</summary>
/// <param name="MostPasses">Each after the first follows the tree of the alignment before it.</param>
/// <param name="MostClades">How many clades the last pass aligns by consistency.</param>
/// <param name="TreeOf">Builds a rooted tree, if the alignment allows one.</param>
internal sealed record AlignerPlan(int MostPasses, int MostClades, Func<Alignment, Tree?> TreeOf);

/// <summary>
/// Aligns sequences of codes. As in SATé (Liu et al. 2009), an alignment gives a tree and that a better alignment. As
/// in UPP (Nguyen et al. 2015), fragments would mislead the trees, so they are added afterwards.
/// </summary>
internal sealed class Aligner(AlignmentModel model, AlignerPlan plan, string source, RunContext context)
{
    /// <summary>A fragment has less than this share of the length that a quarter of the sequences reach.</summary>
    private const double FragmentShare = 0.55;

    /// <summary>An alignment that is this certain would not gain from a better tree.</summary>
    private const double Certain = 0.99;

    /// <summary>A pass that raises the certainty by less than this is the last.</summary>
    private const double LeastGain = 0.002;

    /// <summary>Consistency compares up to so many pairs of columns for each clade that the plan allows.</summary>
    private const double CellsPerClade = 1e7;

    private readonly PairAligner[] aligners =
    [
        .. Enumerable.Range(0, context.Threads).Select(_ => new PairAligner(model, context.Cancellation)),
    ];

    /// <summary>The layout, and for each sequence whether it may be unrelated.</summary>
    public (GapLayout Layout, bool[] AreDoubtful) Align(byte[][] sequences) => ForDistinct(sequences, distinct =>
        {
            int[] known = Array.ConvertAll(distinct, sequence => sequence.Count(code => Alphabet.IsState(code)));
            double least = Math.Max(1, FragmentShare * OrderStatistics.UpperQuartile(known));
            int[] order = [.. Enumerable.Range(0, distinct.Length).OrderBy(sequence => known[sequence] < least)];
            int wholeCount = Math.Max(1, known.Count(count => count >= least));
            byte[][] sorted = Array.ConvertAll(order, sequence => distinct[sequence]);

            var (layout, areDoubtful) = AlignWhole(sorted[..wholeCount]);
            if (wholeCount < sorted.Length)
            {
                (layout, bool[] ofFragments) = Add(sorted[..wholeCount], layout, sorted[wholeCount..]);
                areDoubtful = [.. areDoubtful, .. ofFragments];
            }
            int[] places = [.. Enumerable.Range(0, order.Length).OrderBy(place => order[place])];
            return (layout.Of(places), Array.ConvertAll(places, place => areDoubtful[place]));
        });

    /// <summary>
    /// The layout of the old and then the new sequences, and for each new one whether it may be unrelated.
    /// </summary>
    public (GapLayout Layout, bool[] AreDoubtful) Add(byte[][] old, GapLayout layout, byte[][] newcomers)
    {
        var backbone = new Backbone(old, layout, newcomers.Length, model);
        var placings = new Placing[newcomers.Length];
        context.For(
            newcomers.Length,
            (sequence, worker) => placings[sequence] = backbone.Place(newcomers[sequence], aligners[worker]),
            "adding sequences"
        );
        return (
            Insertions.Widen(layout, newcomers, placings, AlignStretches),
            Array.ConvertAll(placings, placing => placing.Kinship < 1)
        );
    }

    /// <summary>
    /// Tests doubtful sequences against the rest. Gives those that are related only in one of the ways to read their
    /// <paramref name="otherStrand"/>, and those that are not at all.
    /// </summary>
    public (int[] Turned, int[] Unrelated) Judge(
        byte[][] sequences,
        GapLayout layout,
        bool[] areDoubtful,
        Func<int, byte[][]> otherStrand
    )
    {
        ILookup<bool, int> groups = Enumerable.Range(0, sequences.Length).ToLookup(sequence => areDoubtful[sequence]);
        int[] doubtful = [.. groups[true]];
        if (doubtful.Length == 0 || doubtful.Length == sequences.Length)
            return ([], doubtful);
        var backbone = new Backbone(
            [.. groups[false].Select(sequence => sequences[sequence])],
            layout.Of(groups[false]),
            doubtful.Length,
            model
        );
        var verdicts = new (bool IsRelated, bool IsTurned)[doubtful.Length];
        context.For(doubtful.Length, (place, worker) =>
        {
            int sequence = doubtful[place];
            bool IsClearlyRelated(byte[] reading) => backbone.HasKinship(reading, 2, aligners[worker]);
            bool isRelated = backbone.HasKinship(sequences[sequence], 1, aligners[worker]);
            verdicts[place] = (isRelated, !isRelated && Array.Exists(otherStrand(sequence), IsClearlyRelated));
        });
        return (
            [.. doubtful.Where((_, place) => verdicts[place].IsTurned)],
            [.. doubtful.Where((_, place) => verdicts[place] == (false, false))]
        );
    }

    /// <summary>Copies of a sequence get its columns.</summary>
    private (GapLayout, bool[]) ForDistinct(byte[][] sequences, Func<byte[][], (GapLayout, bool[])> align)
    {
        int[] firsts = AlignmentSelection.FirstIdentical(sequences, context);
        int[] distinct = [.. firsts.Distinct()];
        int[] numberOf = Array.ConvertAll(firsts, first => Array.BinarySearch(distinct, first));
        var (layout, areDoubtful) = align(Array.ConvertAll(distinct, sequence => sequences[sequence]));
        return (layout.Of(numberOf), Array.ConvertAll(numberOf, number => areDoubtful[number]));
    }

    private static GapLayout Unshifted(byte[][] sequences) =>
        new(
            sequences.Max(sequence => sequence.Length),
            Array.ConvertAll(sequences, sequence => Enumerable.Range(0, sequence.Length).ToArray())
        );

    /// <summary>Short insertions hold too little to align them by.</summary>
    private GapLayout AlignStretches(byte[][] stretches) =>
        stretches.All(stretch => stretch.Length < 20)
            ? Unshifted(stretches)
            : new Aligner(model, plan with { MostPasses = 1, MostClades = 1 }, source, context.ForJob())
                .Align(stretches)
                .Layout;

    private (GapLayout, bool[]) AlignWhole(byte[][] sequences)
    {
        if (sequences.Length == 1)
            return (Unshifted(sequences), [false]);
        GuideTree tree = new FirstTree(sequences, model.Alphabet, context).Build();
        Progression Along(GuideTree guide) => new(sequences, guide, model, aligners, context);

        Progression last = Along(tree);
        GapLayout layout = last.Run(mostClades: 1);
        double gain = 1;
        for (
            int pass = 1;
            pass < plan.MostPasses && sequences.Length > 3 && last.Certainty < Certain && gain >= LeastGain;
            pass++
        )
        {
            Progression next = Along(tree = TreeOf(sequences, layout) ?? tree);
            layout = next.Run(mostClades: 1);
            (gain, last) = (next.Certainty - last.Certainty, next);
        }

        double length = sequences.Average(sequence => sequence.Length);
        int clades = (int)Math.Min(plan.MostClades, Math.Sqrt(2 * CellsPerClade * plan.MostClades) / length);
        if (clades > 2 && last.Certainty < Certain)
            layout = Along(tree).Run(clades);
        return (layout, last.AreDoubtful());
    }

    /// <summary>Columns that few sequences have say little of the tree, and would take most of its time.</summary>
    private GuideTree? TreeOf(byte[][] sequences, GapLayout layout)
    {
        var counts = new int[layout.Width];
        foreach (int[] columns in layout.Columns)
        {
            foreach (int column in columns)
                counts[column]++;
        }
        int width = (int)(1.3 * sequences.Average(sequence => sequence.Length));
        int[] kept =
        [
            .. Enumerable.Range(0, layout.Width).OrderByDescending(column => counts[column]).Take(width).Order(),
        ];
        var rows = new byte[sequences.Length][];
        byte[][] wholeRows = Array.ConvertAll(aligners, _ => new byte[layout.Width]);
        context.For(rows.Length, (sequence, worker) =>
        {
            byte[] row = wholeRows[worker];
            layout.Spread(sequence, sequences[sequence], Alphabet.Missing, row);
            rows[sequence] = Array.ConvertAll(kept, column => row[column]);
        });
        string[] names =
        [
            .. Enumerable.Range(0, rows.Length).Select(row => row.ToString(CultureInfo.InvariantCulture)),
        ];
        return plan.TreeOf(new Alignment(source, names, rows, model.Alphabet)) is { } tree ? GuideTree.Of(tree) : null;
    }
}
