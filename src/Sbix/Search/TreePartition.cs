namespace Sbix.Search;

/// <summary>Divides a tree into connected parts of similar size.</summary>
internal static class TreePartition
{
    /// <summary>
    /// The top node of each part, children before parents and the tree's top last. A part is cut off as soon as it has
    /// <paramref name="size"/> tips (leaves, or parts below it), unless its top is one to <paramref name="avoid"/>
    /// and it has fewer than <paramref name="most"/>.
    /// </summary>
    public static int[] Cuts(Topology topology, int[] preorder, int size, bool[]? avoid = null, int most = 0)
    {
        var tips = new int[topology.Capacity];
        var cuts = new List<int>();
        for (int i = preorder.Length - 1; i > 0; i--)
        {
            int node = preorder[i];
            tips[node] = topology.IsLeaf(node) ? 1 : tips[topology.Left(node)] + tips[topology.Right(node)];
            if (tips[node] >= size && (avoid?[node] != true || tips[node] >= most))
            {
                cuts.Add(node);
                tips[node] = 1;
            }
        }
        cuts.Add(topology.Top);
        return [.. cuts];
    }

    /// <summary>
    /// Connected patches that each have about <paramref name="size"/> to twice as many <paramref name="active"/> edges:
    /// their top nodes, the fullest first, and the patch of each edge.
    /// </summary>
    public static (int[] Tops, int[] PatchOf) Patches(Topology topology, bool[] active, int size)
    {
        int[] preorder = topology.Preorder();
        var counts = new int[topology.Capacity];
        var tops = new List<int>();
        foreach (int node in preorder.Reverse())
        {
            counts[node] += active[node] ? 1 : 0;
            if (node == topology.Top || (counts[node] >= size && !topology.IsLeaf(node)))
                tops.Add(node);
            else
                counts[topology.Parent(node)] += counts[node];
        }
        int[] sorted = [.. tops.OrderByDescending(top => counts[top])];
        var patchOf = new int[topology.Capacity];
        foreach (var (patch, top) in sorted.Index())
            patchOf[top] = ~patch;
        foreach (int node in preorder)
            patchOf[node] = patchOf[node] < 0 ? ~patchOf[node] : patchOf[topology.Parent(node)];
        return (sorted, patchOf);
    }

    /// <summary>
    /// The largest clades of at most <paramref name="mostLeaves"/>, as ranges of the preorder, and the nodes above
    /// them, in preorder.
    /// </summary>
    public static (Range[] Clades, int[] Joining) Clades(Topology topology, int[] preorder, int mostLeaves)
    {
        int[] sizes = topology.CladeSizes(preorder);
        var (clades, joining) = (new List<Range>(), new List<int>());
        for (int position = 0; position < preorder.Length; )
        {
            int leaves = sizes[preorder[position]],
                start = position;
            position += leaves > mostLeaves ? 1 : (2 * leaves) - 1;
            if (leaves > mostLeaves)
                joining.Add(preorder[start]);
            else
                clades.Add(start..position);
        }
        return ([.. clades], [.. joining]);
    }
}
