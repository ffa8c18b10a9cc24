using System.Runtime.CompilerServices;
using Sbix.Runtime;

namespace Sbix.Sequences;

/// <summary>An alignment made ready for comparing pairs: only its variable columns are kept, as bits.</summary>
internal sealed class PackedAlignment(Alignment alignment, ColumnSummary summary, RunContext context)
{
    private readonly ConstantColumns constant = new(alignment, summary, context);

    public Alignment Alignment => alignment;

    public ColumnSummary Summary => summary;

    /// <summary>Site i of these rows is column <c>Summary.Variable[i]</c>.</summary>
    public BitPlanes Bits { get; } = BitPlanes.Pack(alignment, summary.Variable, context);

    public static PackedAlignment Of(Alignment alignment, RunContext context) =>
        new(alignment, new ColumnSummary(alignment, context), context);

    /// <summary>
    /// <paramref name="kindsOfChange"/> asks for DNA's transitions and transversions too, which takes longer.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public SiteCounts Compare(int first, int second, bool kindsOfChange = false)
    {
        SiteCounts counts = kindsOfChange
            ? SiteCounter.CompareDna(Bits[first], Bits[second], Bits.Words)
            : SiteCounter.Compare(Bits[first], Bits[second], Bits.Words);
        return counts with { Shared = counts.Shared + constant.Shared(first, second) };
    }
}
