using Sbix.Runtime;

namespace Sbix.Trees;

/// <summary>
/// The unrooted tree of the splits that more than half of some trees have. An edge's label is its frequency in per
/// cent, and its length is the mean over the trees that have it. Trees count by their weights. Time and memory are
/// linear in the size of the input.
/// </summary>
/// <remarks>
/// Every tree is hung from taxon 0, which turns splits into clades. A clade is known by the sum of 128 random bits per
/// taxon; the chance that any two of a billion clades collide is below 1e-20.
/// </remarks>
internal sealed class MajorityConsensus
{
    private readonly Dictionary<UInt128, int> cladeOfKey = [];
    private readonly List<Clade> clades = [];
    private readonly List<(int[] Clades, int[] Parents)> shapes = [];
    private TaxonIndex? taxa;
    private decimal totalWeight;

    public int TreeCount => shapes.Count;

    /// <summary><paramref name="source"/> is what messages call <paramref name="tree"/>.</summary>
    public void Add(Tree tree, string source)
    {
        if (tree.LeafCount < 3)
            throw new InputException(source, "a consensus needs trees of at least three taxa");
        taxa ??= new TaxonIndex(tree, "the first tree");
        decimal weight = tree.ExactWeight;
        totalWeight += weight;
        tree = Rerooting.Unrooted(tree);
        int anchor = tree.Leaves().ElementAt(Array.IndexOf(taxa.NumberLeaves(tree, source), 0));
        tree = Rerooting.OnEdge(tree, anchor, 1);

        int[] leafTaxa = taxa.NumberLeaves(tree, source);
        var spans = new LeafSpans(tree);
        var keys = new UInt128[tree.NodeCount];
        var (numbers, parents) = (new int[tree.NodeCount], new int[tree.NodeCount]);
        for (int node = tree.NodeCount - 1; node >= 0; node--)
        {
            int taxon = tree.IsLeaf(node) ? leafTaxa[spans.Start(node)] : -1;
            if (taxon >= 0)
                keys[node] = new UInt128(SeededRandom.Derive(1, taxon), SeededRandom.Derive(2, taxon));
            if (cladeOfKey.TryAdd(keys[node], clades.Count))
                clades.Add(new Clade(spans.Size(node), taxon));
            (numbers[node], parents[node]) = (cladeOfKey[keys[node]], tree.Parent(node));
            clades[numbers[node]].Observe(tree.Length(node), weight);
            if (node > 0)
                keys[parents[node]] += keys[node];
        }
        shapes.Add((numbers, parents));
    }

    /// <summary>The consensus of the trees added so far, of which there must be at least one.</summary>
    public Tree Build()
    {
        string[] names = taxa?.Names ?? throw new InvalidOperationException("No tree was added.");
        if (totalWeight == 0)
            throw new InputException("the trees", "all have the weight 0; correct or remove their weights");
        int[] parents = NearestMajorityAncestors();

        // Node 1 of every shape is taxon 0, and node 2 is the clade of all others, which becomes the root.
        var (anchor, rest) = (shapes[0].Clades[1], shapes[0].Clades[2]);
        var builder = new TreeBuilder();
        var nodes = new int[clades.Count];
        builder.Add(builder.Add(TreeBuilder.NoParent), names[0], clades[anchor].MeanLength);

        // Clades were numbered from the end of each tree, so going backwards keeps the first tree's order.
        int[] kept =
        [
            .. Enumerable
                .Range(0, clades.Count)
                .Reverse()
                .Where(number => parents[number] >= 0 && number != anchor && number != rest),
        ];
        foreach (int number in kept)
        {
            Clade clade = clades[number];
            nodes[number] =
                clade.Taxon >= 0
                    ? builder.Add(0, names[clade.Taxon], clade.MeanLength)
                    : builder.Add(
                        0,
                        null,
                        clade.MeanLength,
                        EdgeSupport.PerCent((double)clade.Weight / (double)totalWeight)
                    );
        }
        foreach (int number in kept)
            builder.SetParent(nodes[number], nodes[parents[number]]);
        return builder.Build();
    }

    /// <summary>
    /// For each majority clade, the smallest majority clade around it; -1 for the others. Any two majority clades
    /// occur together in some tree, so the answer is seen in at least one.
    /// </summary>
    private int[] NearestMajorityAncestors()
    {
        var best = new int[clades.Count];
        Array.Fill(best, -1);
        foreach (var (numbers, parents) in shapes)
        {
            var nearest = new int[numbers.Length];
            nearest[0] = numbers[0];
            for (int node = 1; node < numbers.Length; node++)
            {
                int clade = numbers[node],
                    around = nearest[parents[node]];
                bool isMajority = 2 * clades[clade].Weight > totalWeight;
                nearest[node] = isMajority ? clade : around;
                if (isMajority && (best[clade] < 0 || clades[around].Size < clades[best[clade]].Size))
                    best[clade] = around;
            }
        }
        return best;
    }

    private sealed class Clade(int size, int taxon)
    {
        private double lengthSum;
        private double lengthWeight;

        public int Size => size;

        /// <summary>The taxon of a leaf, or -1.</summary>
        public int Taxon => taxon;

        public decimal Weight { get; private set; }

        public double? MeanLength => lengthWeight > 0 ? lengthSum / lengthWeight : null;

        public void Observe(double? length, decimal weight)
        {
            Weight += weight;
            if (length is { } known)
                (lengthSum, lengthWeight) = (lengthSum + (known * (double)weight), lengthWeight + (double)weight);
        }
    }
}
