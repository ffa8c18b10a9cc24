namespace Sbix.Search.Placement;

/// <summary>A node, the edge that it would rather hang on, and the changes that this would save.</summary>
internal readonly record struct Regraft(int Node, int Edge, int Gain);

/// <summary>Makes regrafts that were all found on the same tree.</summary>
internal static class Regrafts
{
    /// <summary>
    /// Makes the gainful moves that do not get in each other's way, best first. Gives the nodes that they touched or
    /// left waiting.
    /// </summary>
    public static bool[] Apply(Topology topology, Regraft[] moves)
    {
        var touched = new bool[topology.Capacity];
        Regraft[] wanted = [.. moves.Where(move => move.Gain > 0).OrderByDescending(move => move.Gain)];
        foreach (var (node, edge, _) in wanted)
        {
            if (
                touched[node]
                || touched[edge]
                || node == topology.Top
                || touched[topology.Parent(node)]
                || topology.Ancestors(edge).Contains(node)
                || !topology.MayRegraft(node, edge)
            )
                continue;
            touched[node] = touched[topology.Parent(node)] = touched[topology.Sibling(node)] = touched[edge] = true;
            topology.Regraft(node, edge);
        }
        foreach (Regraft move in wanted)
            touched[move.Node] = true;
        return touched;
    }
}
