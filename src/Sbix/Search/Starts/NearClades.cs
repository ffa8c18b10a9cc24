using System.Runtime.CompilerServices;
using Sbix.Runtime;

namespace Sbix.Search.Starts;

/// <summary>A clade that another might join, and the distance to it less its own remoteness.</summary>
internal readonly record struct Partner(int Clade, float Score);

/// <summary>
/// For each clade, the few partners that neighbour joining's criterion ranks best, found without comparing all pairs.
/// A survey sorts the clades into cells around random pivots, and each clade searches its nearest cells. Between
/// surveys, a clade looks among its partners, their partners, and those that chose it.
/// </summary>
internal sealed class NearClades(CladeSequences sequences, int taxa, RunContext context)
{
    private const int Kept = 12;
    private const int PartnersAsked = 2;
    private const int ReferenceCount = 96;
    private const int CellsSearched = 8;

    /// <summary>
    /// More clades than this are first divided into blocks, which keeps the work for each constant, and in the cache.
    /// </summary>
    private const int MostInOneBlock = 20_000;
    private const int BlockSize = 2500;
    private const int Divisions = 2;
    private const int CellsSearchedInBlocks = 3;

    /// <summary>Among ties one cell can be huge; no more than this many times the mean size is searched.</summary>
    private const int MostCellSizes = 8;

    private readonly int[] absorbedBy = [.. Enumerable.Range(0, taxa)];
    private readonly int[] lastAbsorbed = [.. Enumerable.Range(0, taxa)];
    private readonly Shortlist?[] shortlists = new Shortlist?[context.Threads];
    private Partner[] partners = [.. Enumerable.Repeat(Shortlist.Nobody, taxa * Kept)];
    private Partner[] next = new Partner[taxa * Kept];
    private ulong[][] references = [];

    /// <summary>Each clade's mean distance to a sample of all, which is neighbour joining's row sum.</summary>
    public float[] Remoteness { get; } = new float[taxa];

    public Partner Best(int clade) => partners[clade * Kept];

    /// <summary>
    /// Draws new references and pivots, and lets every clade search the cells nearest to it. Gives the clades in order
    /// of their cells.
    /// </summary>
    public int[] Survey(int[] clades, SeededRandom random)
    {
        references =
        [
            .. random
                .Permutation(clades.Length)
                .Take(ReferenceCount)
                .Select(place => sequences[clades[place]].ToArray()),
        ];
        context.ForRanges(clades.Length, 256, (start, end, _) => Array.ForEach(clades[start..end], MeasureRemoteness));

        if (clades.Length <= MostInOneBlock)
            return Search([clades], CellsSearched, random);

        // A partner that one division into blocks puts out of reach is likely within it in another.
        for (int division = 0; division < Divisions; division++)
        {
            int[][] blocks = new Cells(
                clades,
                clades.Length / BlockSize,
                1,
                sequences,
                Remoteness,
                random,
                context
            ).Members;
            clades = Search(Array.FindAll(blocks, block => block.Length > 0), CellsSearchedInBlocks, random);
        }
        return clades;
    }

    /// <summary>Brings the partners up to date after a round of joins.</summary>
    public void Refresh(int[] clades)
    {
        var (firstSuitor, nextSuitor) = (new int[taxa], new int[taxa]);
        Array.Fill(firstSuitor, -1);
        foreach (int clade in clades)
        {
            if (Best(clade).Clade is >= 0 and var chosen)
                (nextSuitor[clade], firstSuitor[absorbedBy[chosen]]) = (firstSuitor[absorbedBy[chosen]], clade);
        }
        Update(clades, (position, list) =>
        {
            int clade = clades[position];
            for (
                int suitor = firstSuitor[clade], count = 0;
                suitor >= 0 && count < Kept;
                suitor = nextSuitor[suitor], count++
            )
                list.Consider([suitor]);
            foreach (Partner partner in partners.AsSpan(clade * Kept, PartnersAsked))
            {
                if (partner.Clade >= 0)
                    ConsiderPartnersOf(partner.Clade, list);
            }
        });
    }

    /// <summary>Notes a join whose sequence is ready. Different joins may be noted side by side.</summary>
    public void Joined(int kept, int absorbed)
    {
        (absorbedBy[absorbed], lastAbsorbed[kept]) = (kept, absorbed);
        MeasureRemoteness(kept);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void MeasureRemoteness(int clade)
    {
        float sum = 0;
        foreach (ulong[] reference in references)
            sum += sequences.Distance(sequences[clade], reference);
        Remoteness[clade] = sum / references.Length;
    }

    /// <summary>
    /// Comparing with the pivots costs as much as searching the cells when there are sqrt(searched x clades) of them.
    /// </summary>
    private int[] Search(int[][] blocks, int searched, SeededRandom random)
    {
        Cells[] cells = Array.ConvertAll(blocks, block => new Cells(
            block,
            (int)Math.Sqrt(searched * block.Length),
            searched,
            sequences,
            Remoteness,
            random,
            context
        ));
        (int Block, int Place)[] order =
        [
            .. cells.SelectMany((block, index) => block.Order.Select(place => (index, place))),
        ];
        int[] sorted = Array.ConvertAll(order, clade => blocks[clade.Block][clade.Place]);
        Update(sorted, (position, list) =>
        {
            Cells block = cells[order[position].Block];
            int most = MostCellSizes * block.Order.Length / block.Members.Length;
            foreach (int cell in block.NearestTo(order[position].Place))
            {
                int[] members = block.Members[cell];
                int length = Math.Min(most, members.Length);
                list.Consider(members.AsSpan(position % (members.Length - length + 1), length));
            }
        });
        return sorted;
    }

    /// <summary>
    /// Every clade weighs its old partners again, and those that <paramref name="search"/> offers. All read the old
    /// lists.
    /// </summary>
    private void Update(int[] clades, Action<int, Shortlist> search)
    {
        context.ForRanges(clades.Length, 64, (start, end, worker) =>
        {
            Shortlist list = shortlists[worker] ??= new Shortlist(sequences, Remoteness, Kept, new int[taxa]);
            for (int position = start; position < end; position++)
            {
                int clade = clades[position];
                list.Begin(clade);
                ConsiderPartnersOf(clade, list);
                ConsiderPartnersOf(lastAbsorbed[clade], list);
                lastAbsorbed[clade] = clade;
                search(position, list);
                list.Best.CopyTo(next, clade * Kept);
            }
        });
        (partners, next) = (next, partners);
    }

    /// <summary>
    /// The lists are at most one round of joins old, so one step leads to the clade that now holds a partner.
    /// </summary>
    private void ConsiderPartnersOf(int clade, Shortlist list)
    {
        foreach (Partner partner in partners.AsSpan(clade * Kept, Kept))
        {
            if (partner.Clade >= 0)
                list.Consider([absorbedBy[partner.Clade]]);
        }
    }
}
