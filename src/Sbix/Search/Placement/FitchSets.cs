using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Sbix.Runtime;
using Sbix.Sequences;
using Sbix.Vectors;

namespace Sbix.Search.Placement;

/// <summary>
/// Fitch's (1971) sets of most parsimonious states, for the subtree on each side of every edge. From the two sets of an
/// edge, the exact number of changes that a clade would add there takes one pass. A set is stored as [block of 256
/// sites][state] bits.
/// </summary>
internal sealed unsafe class FitchSets
{
    private const int BlockSites = 256;
    private const int BlockBytes = BlockSites / 8;

    /// <summary>A start tree needs no more sites than fit in this; the later stages see them all.</summary>
    private const double MostBytes = 3e9;
    private const int MostSetBytes = 8192;

    private const int NodesPerPage = 4096;

    private readonly Topology topology;
    private readonly RunContext context;
    private readonly AlignedFloats[] pages;
    private readonly nint[] pageStarts;
    private readonly int states;

    public FitchSets(PackedAlignment packed, Topology topology, RunContext context)
    {
        (this.topology, this.context, states) = (topology, context, packed.Bits.StateCount);
        double setBytes = Math.Min(MostSetBytes, MostBytes / (2.0 * topology.Capacity));
        int mostSites = BlockSites * Math.Max(1, (int)(setBytes / (states * BlockBytes)));
        int[] columns = packed.Summary.FullestVariable(mostSites);
        Length = states * Math.Max(1, (columns.Length + BlockSites - 1) / BlockSites);

        MemoryBudget.Require(
            2.0 * topology.Capacity * Length * BlockBytes,
            packed.Alignment.Source,
            "the start tree",
            "use fewer taxa, or a machine with more memory"
        );
        pages =
        [
            .. Enumerable.Range(0, topology.Capacity).Chunk(NodesPerPage).Select(nodes => Allocate(2 * nodes.Length)),
        ];
        pageStarts = Array.ConvertAll(pages, page => (nint)page.Pointer);
        context.ForRanges(topology.TaxonCount, 256, (start, end, _) =>
        {
            var codes = new byte[Length / states * BlockSites];
            Array.Fill(codes, Alphabet.Missing);
            for (int taxon = start; taxon < end; taxon++)
                FillLeaf(packed.Alignment.Rows[taxon], columns, codes, Below(taxon));
        });
    }

    /// <summary>The vectors in one set.</summary>
    public int Length { get; }

    public Topology Topology => topology;

    /// <summary>The tree as it was at the last <see cref="Refresh"/>.</summary>
    public int[] Preorder { get; private set; } = [];

    /// <summary>Space for some sets.</summary>
    public AlignedFloats Allocate(int sets) => new(sets * Length * BlockBytes / sizeof(float));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector256<ulong>* Below(int node) =>
        (Vector256<ulong>*)pageStarts[node / NodesPerPage] + (node % NodesPerPage * 2 * Length);

    /// <summary>The set of all that is not below <paramref name="node"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector256<ulong>* Above(int node) => Below(node) + Length;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector256<ulong>* Of(Subtree subtree) =>
        topology.Edge(subtree.Node, subtree.From) == subtree.Node ? Below(subtree.Node) : Above(subtree.From);

    /// <summary>
    /// Brings the sets up to date with the tree. Parts of it are done side by side, and the nodes that join those in
    /// between.
    /// </summary>
    public void Refresh()
    {
        int[] order = Preorder = topology.Preorder();
        var (clades, joining) = TreePartition.Clades(topology, order, mostLeaves: 2048);
        context.For(clades.Length, (clade, _) => MergeUpwards(order.AsSpan(clades[clade])));
        MergeUpwards(joining);
        new Span<Vector256<ulong>>(Below(topology.Anchor), Length).CopyTo(
            new Span<Vector256<ulong>>(Above(topology.Top), Length)
        );
        MergeDownwards(joining);
        context.For(clades.Length, (clade, _) => MergeDownwards(order.AsSpan(clades[clade])));
    }

    /// <summary>The states that both have or, at a site where there is none, those that either has.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Merge(Vector256<ulong>* first, Vector256<ulong>* second, Vector256<ulong>* parent)
    {
        for (int block = 0, count = states; block < Length; block += count)
        {
            Vector256<ulong> agree = default;
            for (int at = block; at < block + count; at++)
                agree |= first[at] & second[at];
            for (int at = block; at < block + count; at++)
                parent[at] = Vector256.ConditionalSelect(agree, first[at] & second[at], first[at] | second[at]);
        }
    }

    /// <summary>The changes that <paramref name="clade"/> adds on the edge between two subtrees.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Changes(Vector256<ulong>* clade, Vector256<ulong>* first, Vector256<ulong>* second)
    {
        int changes = 0;
        for (int block = 0, count = states; block < Length; block += count)
        {
            Vector256<ulong> agree = default,
                inBoth = default,
                inEither = default;
            for (int at = block; at < block + count; at++)
            {
                Vector256<ulong> both = first[at] & second[at];
                agree |= both;
                inBoth |= both & clade[at];
                inEither |= (first[at] | second[at]) & clade[at];
            }
            changes += Zeros(Vector256.ConditionalSelect(agree, inBoth, inEither));
        }
        return changes;
    }

    /// <summary>The same, for an edge whose two sets have been merged.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Changes(Vector256<ulong>* clade, Vector256<ulong>* edge)
    {
        int changes = 0;
        for (int block = 0, count = states; block < Length; block += count)
        {
            Vector256<ulong> matched = default;
            for (int at = block; at < block + count; at++)
                matched |= edge[at] & clade[at];
            changes += Zeros(matched);
        }
        return changes;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Zeros(Vector256<ulong> bits) =>
        BlockSites
        - BitOperations.PopCount(bits[0])
        - BitOperations.PopCount(bits[1])
        - BitOperations.PopCount(bits[2])
        - BitOperations.PopCount(bits[3]);

    private void MergeUpwards(ReadOnlySpan<int> preorder)
    {
        for (int i = preorder.Length - 1; i >= 0; i--)
        {
            int node = preorder[i];
            if (!topology.IsLeaf(node))
                Merge(Below(topology.Left(node)), Below(topology.Right(node)), Below(node));
        }
    }

    private void MergeDownwards(ReadOnlySpan<int> preorder)
    {
        foreach (int node in preorder)
        {
            if (topology.IsLeaf(node))
                continue;
            Merge(Above(node), Below(topology.Right(node)), Above(topology.Left(node)));
            Merge(Above(node), Below(topology.Left(node)), Above(topology.Right(node)));
        }
    }

    /// <summary>An unknown site may have any state, and so may those that only fill up a block.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FillLeaf(byte[] row, int[] columns, byte[] codes, Vector256<ulong>* set)
    {
        const int Part = 16;
        for (int site = 0; site < columns.Length; site++)
            codes[site] = row[columns[site]];
        for (int site = 0; site < codes.Length; site += Part)
        {
            var part = Vector128.Create(codes, site);
            for (int state = 0; state < states; state++)
            {
                ushort* plane = (ushort*)(set + (site / BlockSites * states) + state);
                plane[site % BlockSites / Part] = (ushort)
                    (Vector128.Equals(part, Vector128.Create((byte)state)) | part).ExtractMostSignificantBits();
            }
        }
    }
}
