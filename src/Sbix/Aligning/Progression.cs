using Sbix.Aligning.Guide;
using Sbix.Aligning.Pairs;
using Sbix.Runtime;
using Sbix.Sequences;

namespace Sbix.Aligning;

/// <summary>
/// One progressive alignment: profiles are aligned and merged from the leaves of a guide tree upwards.
/// </summary>
internal sealed class Progression(
    byte[][] sequences,
    GuideTree tree,
    AlignmentModel model,
    PairAligner[] aligners,
    RunContext context
)
{
    /// <summary>A thread takes a whole subtree, and so holds few profiles at a time; there are about so many.</summary>
    private const int Subtrees = 256;

    /// <summary>Clades that are lower than this are aligned well enough without consistency.</summary>
    private const double LeastHeight = 0.25;

    private readonly Profile?[] profiles = new Profile[tree.Root + 1];
    private readonly Sides[][] paths = new Sides[tree.Root + 1][];
    private readonly (double Sum, int Count)[] posteriors = new (double, int)[tree.Root + 1];

    /// <summary>For each node, whether it was not clearly related to its sibling.</summary>
    private readonly bool[] isDoubtful = new bool[tree.Root + 1];

    private int merges;

    /// <summary>The expected share of the matches that are right, if the tree and the model are.</summary>
    public double Certainty => posteriors.Sum(node => node.Sum) / Math.Max(1, posteriors.Sum(node => (long)node.Count));

    /// <summary>For each sequence, whether it or its clade was not clearly related to those that it joined.</summary>
    public bool[] AreDoubtful() => tree.WithDescendants(isDoubtful)[..tree.LeafCount];

    /// <summary>
    /// The highest nodes, above up to <paramref name="mostClades"/> clades, are aligned by consistency.
    /// </summary>
    public GapLayout Run(int mostClades)
    {
        int[] clades = tree.Clades(mostClades, LeastHeight);
        clades = clades.Length > 2 ? clades : [tree.Root];
        AlignBelow(clades);
        if (clades.Length > 1)
            new Consistency(tree, clades, Array.ConvertAll(clades, ProfileOf), context).Align(aligners, paths);
        return Trace();
    }

    private Profile ProfileOf(int node) => profiles[node] ?? Profile.Of(sequences[node], model);

    private void AlignBelow(int[] clades)
    {
        // Small subtrees are the tasks of wave 0. Each node above them is a task of the wave after its children's.
        int largest = Math.Max(2, tree.LeafCount / Subtrees);
        var isClade = new bool[tree.Root + 1];
        Array.ForEach(clades, clade => isClade[clade] = true);
        bool[] isBelow = tree.WithDescendants(isClade);
        var waves = new int[tree.Root + 1];
        List<int> tasks = [];
        for (int node = tree.LeafCount; node <= tree.Root; node++)
        {
            var (left, right) = tree.Children(node);
            waves[node] = tree.Sizes[node] <= largest ? 0 : 1 + Math.Max(waves[left], waves[right]);
            bool isInTask =
                node != tree.Root && isBelow[tree.Parents[node]] && tree.Sizes[tree.Parents[node]] <= largest;
            if (isBelow[node] && !isInTask)
                tasks.Add(node);
        }
        foreach (
            int[] wave in tasks.GroupBy(node => waves[node]).OrderBy(wave => wave.Key).Select(wave => wave.ToArray())
        )
            context.For(wave.Length, (task, worker) => AlignSubtree(wave[task], worker));
    }

    /// <summary>The larger child goes first, so that only log N profiles wait.</summary>
    private void AlignSubtree(int top, int worker)
    {
        bool IsReady(int node) => tree.IsLeaf(node) || profiles[node] is not null;
        Stack<int> waiting = new([top]);
        while (waiting.TryPeek(out int node))
        {
            var (left, right) = tree.Children(node);
            if (IsReady(left) && IsReady(right))
                Merge(waiting.Pop(), worker);
            else
                waiting.Push(IsReady(left) || (!IsReady(right) && tree.Sizes[right] > tree.Sizes[left]) ? right : left);
        }
    }

    private void Merge(int node, int worker)
    {
        var (left, right) = tree.Children(node);
        Branch first = new(ProfileOf(left), tree.Lengths[left]),
            second = new(ProfileOf(right), tree.Lengths[right]);
        double distance = first.Length + second.Length + first.Profile.Depth + second.Profile.Depth;
        PairMatches aligned = aligners[worker].Align(first.Profile, second.Profile, distance);
        List<Match> chain = aligned.Matches;
        var (lesser, own, other) =
            tree.Sizes[left] <= tree.Sizes[right] ? (left, first, second) : (right, second, first);

        // Copies of another gene vouch for each other, and show only where they join most of the sequences.
        if (tree.IsLeaf(lesser) || 2 * tree.Sizes[node] > tree.LeafCount)
        {
            // The two sequences of a pair are both in doubt.
            isDoubtful[tree.Sizes[node] == 2 ? node : lesser] |=
                aligners[worker].Kinship(own.Profile, other.Profile, distance, aligned) < 1;
        }
        posteriors[node] = (chain.Sum(match => (double)match.Weight), chain.Count);
        paths[node] = Paths.Of(chain, first.Profile.Presence, second.Profile.Presence);
        profiles[node] = ProfileMerger.Merge(first, second, paths[node], model);
        profiles[left] = profiles[right] = null;
        int done = Interlocked.Increment(ref merges);
        if (worker == 0)
            context.Report("aligning", (double)done / tree.LeafCount);
    }

    /// <summary>Hands the columns of the whole down to the leaves.</summary>
    private GapLayout Trace()
    {
        int width = paths[tree.Root].Length;
        var columns = new int[tree.Root + 1][];
        columns[tree.Root] = [.. Enumerable.Range(0, width)];
        for (int node = tree.Root; node >= tree.LeafCount; node--)
        {
            var (left, right) = tree.Children(node);
            columns[left] = Paths.Pick(columns[node], paths[node], Sides.First);
            columns[right] = Paths.Pick(columns[node], paths[node], Sides.Second);
            columns[node] = [];
        }
        return new GapLayout(width, columns[..tree.LeafCount]);
    }
}
