using System.Numerics;
using System.Runtime.CompilerServices;
using Sbix.Runtime;
using Sbix.Sequences;

namespace Sbix.Search.Placement;

internal readonly record struct Mutation(int Site, byte Upper, byte Lower);

/// <summary>
/// A tree's reconstructed sequences, and the changes between them along each edge. With the changes, a sequence's
/// differences from one node give those from a neighbour in a few steps, however long the alignment is.
/// </summary>
internal sealed class MutationMap(BitPlanes bits, Topology topology, RunContext context)
{
    private const int EdgesPerPage = 1024;

    private readonly Mutation[][] pages = new Mutation[(topology.Capacity / EdgesPerPage) + 1][];
    private readonly (int Page, int Start, int End)[] places = new (int, int, int)[topology.Capacity];

    public BitPlanes Bits => bits;

    public Topology Topology => topology;

    public AncestralSequences Sequences { get; } = new(bits, topology.TaxonCount);

    /// <summary>About sqrt(N) inner nodes spread over the tree, with their sequences.</summary>
    public (int Node, ulong[] Sequence)[] Landmarks { get; private set; } = [];

    public int[] Preorder { get; private set; } = [];

    public ReadOnlySpan<Mutation> On(int edge) => pages[places[edge].Page].AsSpan(places[edge].Start..places[edge].End);

    /// <summary>Brings the map up to date with the tree, which needs an inner node.</summary>
    public void Refresh()
    {
        Preorder = topology.Preorder();
        Sequences.Reconstruct(topology, Preorder);
        context.ForRanges(Preorder.Length, EdgesPerPage, RecordPage);
        int partSize = 2 + (int)Math.Sqrt(Preorder.Length / 2);
        Landmarks = Array.ConvertAll(TreePartition.Cuts(topology, Preorder, partSize), node =>
            (node, Sequences.Complete(node))
        );
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void RecordPage(int start, int end, int worker)
    {
        int page = start / EdgesPerPage,
            count = 0;
        Mutation[] mutations = pages[page] ?? new Mutation[256];
        foreach (int edge in Preorder.AsSpan(start..end))
        {
            int parent = topology.Parent(edge),
                first = count;
            ulong[] lower = Sequences[edge],
                upper = Sequences[parent];
            for (int word = 0; word < bits.Words; word++)
            {
                ulong changed = bits.Unequal(lower, upper, word);
                if (changed == 0)
                    continue;
                if (count + 64 > mutations.Length)
                    Array.Resize(ref mutations, count + (count / 2) + 64);
                for (
                    changed &= Sequences.Stated(edge, word) & Sequences.Stated(parent, word);
                    changed != 0;
                    changed &= changed - 1
                )
                {
                    int bit = BitOperations.TrailingZeroCount(changed);
                    mutations[count++] = new Mutation(
                        (64 * word) + bit,
                        bits.StateAt(upper, word, bit),
                        bits.StateAt(lower, word, bit)
                    );
                }
            }
            places[edge] = (page, first, count);
        }
        pages[page] = mutations;
    }
}
