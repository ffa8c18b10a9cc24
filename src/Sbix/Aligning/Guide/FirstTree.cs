using Sbix.Runtime;
using Sbix.Sequences;

namespace Sbix.Aligning.Guide;

/// <summary>
/// A guide tree for unaligned sequences, by average linkage, which bears saturated distances better than a method that
/// takes them for additive. Many sequences are first parted among a few seeds (Katoh and Toh 2007), in N log N time.
/// </summary>
internal sealed class FirstTree(byte[][] sequences, Alphabet alphabet, RunContext context)
{
    private const int Seeds = 32;

    /// <summary>The share of the mean in a linkage; the rest is the least distance, as in MAFFT.</summary>
    private const float ShareOfMean = 0.3f;

    /// <summary>All pairs are compared in a group of up to so many, or more if that takes few steps in all.</summary>
    private const int SmallGroup = 120;
    private const double CheapSteps = 2e11;

    private readonly RoughDistances distances = new(sequences, alphabet);
    private readonly GuideTree tree = new(sequences.Length);
    private int placed;

    public GuideTree Build()
    {
        double length = Math.Min(3000, sequences.Average(sequence => sequence.Length));
        Cluster(
            [.. Enumerable.Range(0, sequences.Length)],
            (int)Math.Clamp(CheapSteps / (length * length * sequences.Length), SmallGroup, 1000)
        );
        return tree;
    }

    /// <summary>Gives the node above some sequences.</summary>
    private int Cluster(int[] members, int largestGroup)
    {
        context.Report("guide tree", (double)placed / sequences.Length);
        if (members.Length <= largestGroup)
        {
            placed += members.Length;
            return Link(members, members);
        }
        int[] seeds = Array.ConvertAll(
            new SeededRandom((ulong)members.Length).Permutation(members.Length)[..Seeds],
            place => members[place]
        );
        float[][] toSeeds = distances.Between(members, seeds, context);
        int SeedOf(int place) =>
            Array.IndexOf(seeds, members[place]) is >= 0 and var own
                ? own
                : Array.IndexOf(toSeeds[place], toSeeds[place].Min());
        ILookup<int, int> groups = Enumerable.Range(0, members.Length).ToLookup(SeedOf, place => members[place]);

        // Where one seed draws nearly all, as in a star, no parting matters, and the depth must stay bounded.
        if (groups.Any(group => group.Count() > 0.95 * members.Length))
            groups = Enumerable.Range(0, members.Length).ToLookup(place => place % Seeds, place => members[place]);
        return Link(seeds, [.. Enumerable.Range(0, Seeds).Select(seed => Cluster([.. groups[seed]], largestGroup))]);
    }

    /// <summary>Joins subtrees, for each of which a sequence stands, by a chain of nearest neighbours.</summary>
    private int Link(int[] standIns, int[] subtrees)
    {
        float[][] apart = distances.Between(standIns, standIns, context);
        ref float Apart(int first, int second) => ref apart[Math.Max(first, second)][Math.Min(first, second)];
        int[] nodes = [.. subtrees];
        float[] sizes = Array.ConvertAll(standIns, _ => 1f);
        List<int> open = [.. Enumerable.Range(0, nodes.Length)];
        List<int> chain = [];
        while (open.Count > 1)
        {
            if (chain.Count == 0)
                chain.Add(open[0]);
            int last = chain[^1];
            int nearest = chain.Count > 1 ? chain[^2] : open[open[0] == last ? 1 : 0];
            foreach (int other in open)
                nearest = other != last && Apart(last, other) < Apart(last, nearest) ? other : nearest;
            if (chain.Count == 1 || nearest != chain[^2])
            {
                chain.Add(nearest);
                continue;
            }
            chain.RemoveRange(chain.Count - 2, 2);
            open.Remove(nearest);
            double height = distances.Substitutions(Apart(last, nearest)) / 2;
            nodes[last] = tree.Join(
                nodes[last],
                height - tree.Heights[nodes[last]],
                nodes[nearest],
                height - tree.Heights[nodes[nearest]]
            );
            foreach (int other in open.Where(other => other != last))
            {
                // Never below both, even by rounding, or the chain could run in a circle.
                (float one, float another) = (Apart(last, other), Apart(nearest, other));
                float mean = ((sizes[last] * one) + (sizes[nearest] * another)) / (sizes[last] + sizes[nearest]);
                Apart(last, other) =
                    Math.Min(one, another) + (ShareOfMean * Math.Max(0, mean - Math.Min(one, another)));
            }
            sizes[last] += sizes[nearest];
        }
        return nodes[open[0]];
    }
}
