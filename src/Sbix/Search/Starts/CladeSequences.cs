using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Sbix.Runtime;
using Sbix.Sequences;

namespace Sbix.Search.Starts;

/// <summary>
/// A sequence for each clade that has been joined so far: the likeliest state at its root, site by site. Ancestors are
/// closer to each other than leaves are, so their distances stay short and sharp however deep the tree is. A clade is
/// named by one of its taxa.
/// </summary>
internal sealed class CladeSequences
{
    /// <summary>A start tree needs no more sites; the later stages see them all.</summary>
    private const int MostSites = 8192;

    /// <summary>Confidence is a log-likelihood ratio, in bytes of this many units.</summary>
    private const double ConfidenceUnit = 12;

    /// <summary>
    /// Past this share of saturation the correction goes on as a straight line, since it would only magnify noise.
    /// </summary>
    private const double Straightened = 0.9;
    private const int CorrectionSteps = 1024;
    private const float UnrelatedSites = 4;

    private readonly BitPlanes leaves;
    private readonly ulong[][] rows;
    private readonly byte[]?[] confidences;
    private readonly float[] corrections = new float[CorrectionSteps + 1];
    private readonly float ceiling;

    public CladeSequences(PackedAlignment packed, RunContext context)
    {
        int[] columns = packed.Summary.FullestVariable(MostSites);
        leaves =
            columns.Length == packed.Bits.SiteCount ? packed.Bits : BitPlanes.Pack(packed.Alignment, columns, context);
        rows = [.. Enumerable.Range(0, packed.Alignment.TaxonCount).Select(taxon => leaves[taxon])];
        confidences = new byte[]?[rows.Length];
        ceiling = (float)Math.Max(0.5, 1 - packed.Summary.Frequencies.Sum(frequency => frequency * frequency));
        for (int step = 0; step <= CorrectionSteps; step++)
        {
            double saturation = (step + 0.5) / CorrectionSteps / ceiling,
                bent = Math.Min(saturation, Straightened);
            corrections[step] = (float)((-Math.Log(1 - bent) + ((saturation - bent) / (1 - bent))) / saturation);
        }
    }

    public ulong[] this[int clade] => rows[clade];

    /// <summary>
    /// Felsenstein's 1981 distance. A few sites of unrelated sequence are added, so that a short overlap cannot look
    /// close.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float Distance(ulong[] first, ulong[] second)
    {
        SiteCounts counts = SiteCounter.Compare(first, second, leaves.Words);
        float share = (counts.Different + (UnrelatedSites * ceiling)) / (counts.Shared + UnrelatedSites);
        return share * corrections[(int)(share * CorrectionSteps)];
    }

    /// <summary>
    /// Makes <paramref name="kept"/> the parent of itself and <paramref name="absorbed"/>. A branch caps the confidence
    /// that passes along it. Children that agree add theirs; otherwise the surer one wins, by the difference.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Join(
        int kept,
        double keptLength,
        int absorbed,
        double absorbedLength,
        byte[] states,
        byte[] otherStates
    )
    {
        leaves.Unpack(rows[kept], states);
        leaves.Unpack(rows[absorbed], otherStates);
        byte[]? own = confidences[kept],
            others = confidences[absorbed];
        byte[] joined = own ?? others ?? new byte[states.Length];
        Vector128<byte> ownCap = Cap(keptLength),
            othersCap = Cap(absorbedLength),
            missing = Vector128.Create(Alphabet.Missing);
        for (int site = 0; site < states.Length; site += Vector128<byte>.Count)
        {
            Vector128<byte> x = Vector128.Create(states, site),
                y = Vector128.Create(otherStates, site);
            Vector128<byte> inX =
                (own is null ? ownCap : Vector128.Min(ownCap, Vector128.Create(own, site)))
                & ~Vector128.Equals(x, missing);
            Vector128<byte> inY =
                (others is null ? othersCap : Vector128.Min(othersCap, Vector128.Create(others, site)))
                & ~Vector128.Equals(y, missing);
            Vector128<byte> lead = Vector128.Max(inX, inY) - Vector128.Min(inX, inY);
            Vector128
                .ConditionalSelect(Vector128.Equals(x, y), Vector128.AddSaturate(inX, inY), lead)
                .CopyTo(joined, site);
            Vector128
                .ConditionalSelect(Vector128.GreaterThan(inY, inX) | Vector128.Equals(x, missing), y, x)
                .CopyTo(states, site);
        }

        // The rows of leaves belong to the alignment.
        ulong[] row =
            own is not null ? rows[kept]
            : others is not null ? rows[absorbed]
            : new ulong[leaves.RowLength];
        Array.Clear(row);
        leaves.PackRow(states, row);
        (rows[kept], confidences[kept], rows[absorbed], confidences[absorbed]) = (row, joined, [], null);
    }

    /// <summary>Space for a state of each site.</summary>
    public byte[] NewStates() => new byte[64 * leaves.Words];

    /// <summary>How much likelier a state is to stay over a branch than to become one particular other.</summary>
    private Vector128<byte> Cap(double length)
    {
        double kept = Math.Exp(-Math.Max(length, 1e-5) / ceiling);
        return Vector128.Create(
            (byte)Math.Clamp(ConfidenceUnit * Math.Log(1 + (kept / (1 - kept) / (1 - ceiling))), 1, byte.MaxValue)
        );
    }
}
