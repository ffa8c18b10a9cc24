using System.Runtime.InteropServices;
using Sbix.Aligning.Guide;
using Sbix.Aligning.Pairs;
using Sbix.Runtime;

namespace Sbix.Aligning;

/// <summary>
/// Aligns a few distant clades by probabilistic consistency, as ProbCons does sequences (Do et al. 2005): a match gains
/// if both its columns match the same column of a third clade. The number of clades is bounded, and so is the cost.
/// All clades' columns are numbered in one run.
/// </summary>
internal sealed class Consistency(GuideTree tree, int[] clades, Profile[] profiles, RunContext context)
{
    private const int Rounds = 2;

    /// <summary>A weaker link is not followed to a third clade.</summary>
    private const float StrongLink = 0.05f;

    private const float LeastLink = 0.001f;

    private readonly int[] starts = StartsOf(profiles);

    /// <summary>Sets the path of each node above the clades.</summary>
    public void Align(PairAligner[] aligners, Sides[][] paths)
    {
        Link[][] links = CompareAll(aligners);
        for (int round = 0; round < Rounds; round++)
            links = Reinforce(links);

        // For each column, the node whose profile it is part of so far, and its place there.
        int[] owners = [.. clades.SelectMany((node, clade) => Enumerable.Repeat(node, profiles[clade].Length))];
        int[] places = [.. profiles.SelectMany(profile => Enumerable.Range(0, profile.Length))];
        Dictionary<int, float[]> presences = clades
            .Zip(profiles)
            .ToDictionary(clade => clade.First, clade => clade.Second.Presence);
        for (int node = tree.LeafCount; node <= tree.Root; node++)
        {
            var (left, right) = tree.Children(node);
            if (!presences.TryGetValue(left, out float[]? leftPresence))
                continue;
            context.Cancellation.ThrowIfCancellationRequested();
            List<Match> matches = Summed(links, owners, places, (left, right), presences[right].Length);
            Sides[] path = paths[node] = Paths.Of(
                Chain.Heaviest(CollectionsMarshal.AsSpan(matches)),
                leftPresence,
                presences[right]
            );
            int[] merged = [.. Enumerable.Range(0, path.Length)];
            (int[] ofLeft, int[] ofRight) = (
                Paths.Pick(merged, path, Sides.First),
                Paths.Pick(merged, path, Sides.Second)
            );
            float[] presence = presences[node] = new float[path.Length];
            foreach (var (place, share) in ofLeft.Zip(leftPresence).Concat(ofRight.Zip(presences[right])))
                presence[place] += share / 2;
            for (int column = 0; column < owners.Length; column++)
            {
                if (owners[column] == left || owners[column] == right)
                    (owners[column], places[column]) = (
                        node,
                        (owners[column] == left ? ofLeft : ofRight)[places[column]]
                    );
            }
        }
    }

    private static int[] StartsOf(Profile[] profiles)
    {
        var starts = new int[profiles.Length + 1];
        for (int clade = 0; clade < profiles.Length; clade++)
            starts[clade + 1] = starts[clade] + profiles[clade].Length;
        return starts;
    }

    /// <summary>The links between the columns of two nodes, as matches of their places.</summary>
    private static List<Match> Summed(
        Link[][] links,
        int[] owners,
        int[] places,
        (int Left, int Right) nodes,
        int rightWidth
    )
    {
        List<Match> matches = [];
        var sums = new float[rightWidth];
        List<int> touched = [];
        foreach (
            var place in Enumerable
                .Range(0, owners.Length)
                .Where(column => owners[column] == nodes.Left)
                .GroupBy(column => places[column])
                .OrderBy(place => place.Key)
        )
        {
            foreach (int column in place)
            {
                foreach (var (other, weight) in links[column])
                {
                    if (owners[other] != nodes.Right)
                        continue;
                    if (sums[places[other]] == 0)
                        touched.Add(places[other]);
                    sums[places[other]] += weight;
                }
            }
            foreach (int second in touched)
            {
                matches.Add(new Match(place.Key, second, sums[second]));
                sums[second] = 0;
            }
            touched.Clear();
        }
        return matches;
    }

    private Link[][] CompareAll(PairAligner[] aligners)
    {
        (int First, int Second)[] pairs =
        [
            .. Enumerable
                .Range(0, clades.Length)
                .SelectMany(first => Enumerable.Range(0, first).Select(second => (first, second))),
        ];
        var found = new List<Match>[pairs.Length];
        context.For(
            pairs.Length,
            (pair, worker) =>
            {
                var (first, second) = pairs[pair];
                double distance =
                    tree.Distance(clades[first], clades[second]) + profiles[first].Depth + profiles[second].Depth;
                found[pair] = aligners[worker].Compare(profiles[first], profiles[second], distance).Matches;
            },
            "comparing clades"
        );

        var counts = new int[starts[^1]];
        foreach (var ((first, second), matches) in pairs.Zip(found))
        {
            foreach (Match match in matches)
            {
                counts[starts[first] + match.First]++;
                counts[starts[second] + match.Second]++;
            }
        }
        Link[][] links = Array.ConvertAll(counts, count => new Link[count]);
        foreach (var ((first, second), matches) in pairs.Zip(found))
        {
            foreach (Match match in matches)
            {
                (int one, int other) = (starts[first] + match.First, starts[second] + match.Second);
                links[one][--counts[one]] = new Link(other, match.Weight);
                links[other][--counts[other]] = new Link(one, match.Weight);
            }
        }
        return links;
    }

    /// <summary>P'(x, y) = (2 P(x, y) + the sum over z of P(x, z) P(z, y)) / clades, where P(x, y) is not 0.</summary>
    private Link[][] Reinforce(Link[][] links)
    {
        var reinforced = new Link[links.Length][];
        context.For(clades.Length, (clade, _) =>
        {
            var sums = new float[links.Length];
            List<Link> kept = [];
            for (int column = starts[clade]; column < starts[clade + 1]; column++)
            {
                foreach (var (other, weight) in links[column])
                    sums[other] = 2 * weight;
                foreach (var (third, toThird) in links[column])
                {
                    if (toThird < StrongLink)
                        continue;
                    foreach (var (other, weight) in links[third])
                        sums[other] += toThird * weight;
                }
                kept.Clear();
                foreach (var (other, _) in links[column])
                {
                    if (sums[other] / clades.Length > LeastLink)
                        kept.Add(new Link(other, sums[other] / clades.Length));
                }
                reinforced[column] = [.. kept];
            }
        });
        return reinforced;
    }

    private readonly record struct Link(int Column, float Weight);
}
