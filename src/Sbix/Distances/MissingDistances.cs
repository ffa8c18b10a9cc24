using System.Runtime.InteropServices;
using Sbix.Runtime;

namespace Sbix.Distances;

/// <summary>What to do about a distance that the input does not give.</summary>
public enum MissingPolicy
{
    /// <summary>Estimate it from the others, and warn.</summary>
    Estimate,

    /// <summary>Refuse the input.</summary>
    Error,
}

/// <summary>Fills the holes of a stored triangle.</summary>
internal static class MissingDistances
{
    /// <summary>Up to this many steps, every taxon is considered as a helper for every hole.</summary>
    private const double ExhaustiveSteps = 2e8;
    private const int NearTaxa = 12;

    public static bool AreIn(float[][] rows) =>
        Array.Exists(rows, row =>
            MemoryMarshal.Cast<float, uint>(row).ContainsAnyExceptInRange(0u, 0x7F800000u)
            && Array.Exists(row, float.IsNaN)
        );

    public static void Report(Dataset data, string problem, MissingPolicy policy, RunContext context)
    {
        if (policy == MissingPolicy.Error)
            throw new InputException(
                data.Source,
                $"{problem}; complete the data, or have them estimated",
                Remedy.EstimateMissing
            );
        context.Warn($"{data.Source}: {problem}; estimated from the other distances");
    }

    /// <summary>
    /// Replaces each NaN in place, with one warning for all, in which <paramref name="lack"/> comes before the pairs.
    /// </summary>
    public static void Fill(float[][] rows, Dataset data, string lack, MissingPolicy policy, RunContext context)
    {
        if (!AreIn(rows))
            return;
        var holes = new PairTally();
        for (int i = 0; i < rows.Length; i++)
        {
            context.Cancellation.ThrowIfCancellationRequested();
            for (int j = 0; j < i; j++)
            {
                if (float.IsNaN(rows[i][j]))
                    holes.Add(i, j);
            }
        }
        int[] order = ConnectedOrder(rows, data, context.Cancellation);
        Report(data, $"{lack} {holes.Describe(data.Names)}", policy, context);
        Estimate(rows, order, holes.Count * (double)rows.Length <= ExhaustiveSteps, context);
    }

    private static ref float At(float[][] rows, int i, int j) => ref i > j ? ref rows[i][j] : ref rows[j][i];

    /// <summary>An order in which each taxon has a known distance to an earlier one.</summary>
    private static int[] ConnectedOrder(float[][] rows, Dataset data, CancellationToken cancellation)
    {
        var (order, reached) = (new List<int>(), new bool[rows.Length]);
        var groups = new List<(int First, int Size)>();
        for (int first = 0; first < rows.Length; first++)
        {
            if (reached[first])
                continue;
            int start = order.Count;
            order.Add(first);
            reached[first] = true;
            for (int next = start; next < order.Count; next++)
            {
                cancellation.ThrowIfCancellationRequested();
                for (int other = first + 1; other < rows.Length; other++)
                {
                    if (!reached[other] && !float.IsNaN(At(rows, order[next], other)))
                    {
                        reached[other] = true;
                        order.Add(other);
                    }
                }
            }
            groups.Add((first, order.Count - start));
        }
        if (groups.Count == 1)
            return [.. order];
        var (taxon, size) = groups.MinBy(group => group.Size);
        if (size == 1)
            throw data.Unplaceable(taxon, "no usable distance to any other");
        string group = FormattableString.Invariant($"a group of {size} taxa that holds '{data.Names[taxon]}'");
        throw new InputException(
            data.Source,
            $"{group} has no usable distance to the rest; build its tree apart, or complete the data"
        )
        {
            IsLackOfOverlap = true,
        };
    }

    /// <summary>
    /// Completes the taxa one by one against the earlier ones, among which no distance is missing any more.
    /// </summary>
    private static void Estimate(float[][] rows, int[] order, bool exhaustive, RunContext context)
    {
        int[][] near = exhaustive ? [] : NearestKnown(rows, context);
        Func<int, int, float> between = (i, j) => At(rows, i, j);
        for (int rank = 1; rank < order.Length; rank++)
        {
            context.Report("estimating missing distances", Math.Pow((double)rank / order.Length, 2));
            int taxon = order[rank];
            int[] holes = Array.FindAll(order[..rank], other => float.IsNaN(At(rows, taxon, other)));
            if (holes.Length == 0)
                continue;
            int[] helpers = exhaustive ? order : Nearest(rows, taxon, order.AsSpan(0, rank));
            var estimates = new float[holes.Length];
            context.ForRanges(holes.Length, 256, (start, end, _) =>
            {
                Span<FourPointEstimate.Helper> space = stackalloc FourPointEstimate.Helper[FourPointEstimate.Helpers];
                for (int i = start; i < end; i++)
                {
                    var estimate = new FourPointEstimate(space);
                    foreach (int helper in exhaustive ? helpers : [.. helpers, .. near[holes[i]]])
                    {
                        if (helper != taxon && helper != holes[i])
                            estimate.Offer(helper, At(rows, taxon, helper), At(rows, holes[i], helper));
                    }
                    estimates[i] = estimate.Result(between);
                }
            });
            for (int i = 0; i < holes.Length; i++)
                At(rows, taxon, holes[i]) = estimates[i];
        }
    }

    private static int[][] NearestKnown(float[][] rows, RunContext context)
    {
        int[] all = [.. Enumerable.Range(0, rows.Length)];
        var near = new int[rows.Length][];
        context.For(rows.Length, (taxon, _) => near[taxon] = Nearest(rows, taxon, all));
        return near;
    }

    private static int[] Nearest(float[][] rows, int taxon, ReadOnlySpan<int> candidates)
    {
        var farthestFirst = new PriorityQueue<int, float>();
        foreach (int other in candidates)
        {
            if (other == taxon || float.IsNaN(At(rows, taxon, other)))
                continue;
            if (farthestFirst.Count < NearTaxa)
                farthestFirst.Enqueue(other, -At(rows, taxon, other));
            else
                farthestFirst.EnqueueDequeue(other, -At(rows, taxon, other));
        }
        return [.. farthestFirst.UnorderedItems.Select(item => item.Element)];
    }
}
