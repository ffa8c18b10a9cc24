using Sbix.Runtime;
using Sbix.Trees;

namespace Sbix.Sequences;

/// <summary>
/// Sets identical sequences aside before a search, and puts them back on zero-length edges afterwards.
/// </summary>
internal sealed class IdenticalTaxa
{
    private const int FewestKept = 3;

    private readonly Dictionary<string, List<string>> copies = [];

    public IdenticalTaxa(Alignment alignment, RunContext context)
    {
        int[] firsts = AlignmentSelection.FirstIdentical(alignment.Rows, context);
        int spare = FewestKept - firsts.Where((first, taxon) => first == taxon).Count();
        var kept = new List<int>();
        StandIns = new int[firsts.Length];
        for (int taxon = 0; taxon < firsts.Length; taxon++)
        {
            string first = alignment.Names[firsts[taxon]];
            bool isKept = firsts[taxon] == taxon || spare-- > 0;
            StandIns[taxon] = isKept ? kept.Count : StandIns[firsts[taxon]];
            if (isKept)
                kept.Add(taxon);
            else if (copies.TryGetValue(first, out List<string>? group))
                group.Add(alignment.Names[taxon]);
            else
                copies[first] = [first, alignment.Names[taxon]];
        }
        Distinct = copies.Count == 0 ? alignment : AlignmentSelection.Taxa(alignment, [.. kept]);
    }

    public Alignment Distinct { get; }

    /// <summary>For each taxon, the one in <see cref="Distinct"/> that has its sequence.</summary>
    public int[] StandIns { get; }

    /// <summary>Whether a taxon of <see cref="Distinct"/> stands for several.</summary>
    public bool HasCopies(int taxon) => copies.ContainsKey(Distinct.Names[taxon]);

    /// <summary>Each group becomes a clade. Its inner order is drawn from the seed, and has no support.</summary>
    public Tree Restore(Tree tree, ulong seed)
    {
        if (copies.Count == 0)
            return tree;
        var random = new SeededRandom(seed);
        var builder = TreeBuilder.CopyOf(tree);
        foreach (int leaf in tree.Leaves())
        {
            if (!copies.TryGetValue(tree.Label(leaf)!, out List<string>? group))
                continue;
            builder.SetName(leaf, null);
            var tips = new Queue<int>([leaf]);
            while (tips.Count < group.Count)
            {
                int parent = tips.Dequeue();
                if (parent != leaf && tree.SupportOf(leaf) is not null)
                    builder.SetSupport(parent, EdgeSupport.PerCent(0));
                tips.Enqueue(builder.Add(parent, length: 0));
                tips.Enqueue(builder.Add(parent, length: 0));
            }
            foreach (int member in random.Permutation(group.Count))
                builder.SetName(tips.Dequeue(), group[member]);
        }
        return builder.Build();
    }
}
