using Sbix.Sequences;
using Sbix.Trees;

namespace Sbix.Benchmarks;

/// <summary>
/// Fitch's count of changes for DNA, written apart from the product's own reconstruction. A gap fits any base.
/// </summary>
internal static class Parsimony
{
    /// <summary>
    /// The children of a node are combined in turn, which is exact for a binary tree with a three-way root.
    /// </summary>
    public static long Length(Tree tree, Alignment alignment)
    {
        Dictionary<string, byte[]> rows = alignment.Names.Zip(alignment.Rows).ToDictionary();
        int[] columns = new ColumnSummary(alignment, Workbench.AllCores).Variable;
        var sets = new byte[]?[tree.NodeCount];
        long changes = 0;
        for (int node = tree.NodeCount - 1; node > 0; node--)
        {
            byte[] own = sets[node] ?? SetsOf(rows[tree.Label(node)!], columns);
            byte[] above = sets[tree.Parent(node)] ??= own;
            sets[node] = null;
            for (int site = 0; site < own.Length; site++)
            {
                int common = own[site] & above[site];
                changes += common == 0 ? 1 : 0;
                above[site] = (byte)(common == 0 ? own[site] | above[site] : common);
            }
        }
        return changes;
    }

    private static byte[] SetsOf(byte[] row, int[] columns) =>
        Array.ConvertAll(columns, column => (byte)(!Alphabet.IsState(row[column]) ? 15 : 1 << row[column]));
}
