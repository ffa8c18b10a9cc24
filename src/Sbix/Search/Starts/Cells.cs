using Sbix.Runtime;

namespace Sbix.Search.Starts;

/// <summary>
/// Clades sorted into cells, each around a random pivot, with the few cells that are nearest to each clade.
/// </summary>
internal sealed class Cells
{
    private readonly int[] nearest;
    private readonly int searched;

    public Cells(
        int[] clades,
        int count,
        int searched,
        CladeSequences sequences,
        float[] remoteness,
        SeededRandom random,
        RunContext context
    )
    {
        count = Math.Clamp(count, 1, clades.Length);
        this.searched = searched = Math.Min(searched, count);
        int[] pivots = Array.ConvertAll(random.Permutation(clades.Length)[..count], index => clades[index]);
        Array.Sort(pivots);
        nearest = new int[searched * clades.Length];
        context.ForRanges(clades.Length, 256, (start, end, _) =>
        {
            var list = new Shortlist(sequences, remoteness, searched, seenIn: null);
            for (int i = start; i < end; i++)
            {
                list.Begin(clades[i]);
                list.Consider(pivots);
                for (int rank = 0; rank < searched; rank++)
                    nearest[(i * searched) + rank] = Array.BinarySearch(pivots, list.Best[rank].Clade);
            }
        });

        List<int>[] places = Array.ConvertAll(pivots, _ => new List<int>());
        for (int i = 0; i < clades.Length; i++)
            places[nearest[i * searched]].Add(i);
        Order = [.. places.SelectMany(cell => cell)];
        Members = Array.ConvertAll(places, cell => cell.ConvertAll(place => clades[place]).ToArray());
    }

    /// <summary>The clades of each cell.</summary>
    public int[][] Members { get; }

    /// <summary>The places of the clades in the given array, cell by cell.</summary>
    public int[] Order { get; }

    /// <summary>The cells that are nearest to the clade at a place.</summary>
    public ReadOnlySpan<int> NearestTo(int place) => nearest.AsSpan(place * searched, searched);
}
