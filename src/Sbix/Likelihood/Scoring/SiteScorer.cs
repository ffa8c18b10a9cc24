using Sbix.Likelihood.Vectors;
using Sbix.Models;
using Sbix.Runtime;
using Sbix.Sequences;
using Sbix.Vectors;

namespace Sbix.Likelihood.Scoring;

/// <summary>One pruning of all patterns: under a process, with all lengths multiplied by a rate.</summary>
internal readonly record struct Pass(SubstitutionModel Process, double Rate);

/// <summary>
/// The log-likelihood of each pattern on a fixed tree, block by block, in memory that does not grow with the tree.
/// Several trees are taken as independent, but for a site's rate, which they share.
/// </summary>
internal sealed unsafe class SiteScorer
{
    /// <summary>Up to so many taxa times patterns, the tips' codes are kept from one pass to the next.</summary>
    private const double MostKeptCodes = 3e7;

    /// <summary>The rounding error in the log-likelihood up to which single precision serves to fit a model.</summary>
    private const double MostNoise = 0.003;

    /// <summary>In double precision a pattern costs by the share of the taxa that have it, but at least this.</summary>
    private const double LeastLoad = 1.0 / 16;

    [ThreadStatic]
    private static (BlockKernel Kernel, AlignedFloats Stack) workspace;

    private readonly ScoredTree[] trees;
    private readonly Alphabet alphabet;
    private readonly RunContext context;
    private readonly byte[] tipCodes;
    private readonly Range[] ranges;
    private readonly SiteBlock[]? blocks;
    private readonly Dictionary<byte[], byte[]>?[] keptCodes;

    /// <summary>If it <paramref name="isExact"/>, it works in double precision; otherwise only if it must.</summary>
    public SiteScorer(ScoredTree[] trees, Pattern[] patterns, Alphabet alphabet, bool isExact, RunContext context)
    {
        this.trees = trees;
        this.alphabet = alphabet;
        this.context = context;
        Patterns = patterns;
        tipCodes = ProcessTables.TipCodes(alphabet);
        int states = ProcessTables.StatesOf(alphabet);

        // Each edge rounds a pattern's likelihood in the last digit, and all the sites that have the pattern alike.
        int edges = trees.Sum(tree => tree.Steps.Length);
        isExact |= 3e-8 * patterns.Max(pattern => pattern.Weight) * Math.Sqrt(edges) > MostNoise;

        // Every block computes the transition probabilities of every edge, which would be most of a gappy one's work.
        double load = isExact
            ? patterns.Sum(pattern => Math.Clamp(2.0 * pattern.Taxa / edges, LeastLoad, 1))
            : patterns.Length;
        int count = (int)Math.Ceiling(load / (SiteBlock.MostPatterns(states) / 2));
        int StartOf(long block) => (int)(block * patterns.Length / count);
        ranges = [.. Enumerable.Range(0, count).Select(block => StartOf(block)..StartOf(block + 1))];
        keptCodes = new Dictionary<byte[], byte[]>?[count];
        if (isExact)
            return;
        blocks = new SiteBlock[count];
        context.For(count, (block, _) =>
        {
            Span<Pattern> own = patterns.AsSpan(ranges[block]);
            blocks[block] = new SiteBlock(
                own,
                [.. Enumerable.Repeat(new ClassRange(0, 1), LaneMath.TilesFor(own.Length))],
                states
            );
            if (0.5 * edges * patterns.Length <= MostKeptCodes)
                keptCodes[block] = trees
                    .SelectMany(tree => tree.Rows)
                    .Distinct()
                    .ToDictionary(row => row, row => Encode(block, row, null));
        });
    }

    public Pattern[] Patterns { get; }

    public SiteScores Score(SiteModel model, string? stage = null) =>
        new(model.Classes(), WithInvariant(model, Score(PassesOf(model), stage)));

    public static Pass[] PassesOf(SiteModel model, double factor = 1) =>
        Array.ConvertAll(model.ChangingClasses(), rateClass => new Pass(model.Process, factor * rateClass.Rate));

    /// <summary>The log-likelihoods in all classes of a model, from those of its <see cref="PassesOf"/>.</summary>
    public double[][] WithInvariant(SiteModel model, double[][] changing) =>
        model.Invariant == 0
            ? changing
            : [Array.ConvertAll(Patterns, pattern => trees.Length * Math.Log(model.IfInvariant(pattern))), .. changing];

    /// <summary>As [pass][pattern].</summary>
    public double[][] Score(Pass[] passes, string? stage = null)
    {
        double[][] logs = Array.ConvertAll(passes, _ => new double[Patterns.Length]);
        var tables = passes
            .Select(pass => pass.Process)
            .Distinct()
            .ToDictionary(process => process, process => new Lazy<ProcessTables>(() => new(process, alphabet)));
        var exact = new ExactPruner?[context.Threads];
        context.For(
            ranges.Length * passes.Length,
            (task, worker) =>
            {
                var (block, pass) = Math.DivRem(task, passes.Length);
                var (process, rate) = passes[pass];
                Span<double> sums = logs[pass].AsSpan(ranges[block]);
                if (blocks is null && exact[worker]?.Process != process)
                    exact[worker] = new ExactPruner(process, alphabet);
                foreach (ScoredTree tree in trees)
                {
                    if (blocks is null)
                        exact[worker]!.Score(tree, rate, Patterns.AsSpan(ranges[block]), sums, context.Cancellation);
                    else
                        Prune(tree, block, new ClassTables(tables[process].Value, [new RateClass(rate, 1)]), sums);
                }
            },
            stage
        );
        return logs;
    }

    private byte[] Encode(int block, byte[]? row, byte[]? space)
    {
        byte[] codes = space ?? new byte[blocks![block].CodeLength];
        if (row is null)
            Array.Fill(codes, tipCodes[Alphabet.Missing]);
        else
            blocks![block].Encode(row, tipCodes, codes);
        return codes;
    }

    /// <summary>Felsenstein's (1981) pruning, with the search's kernel.</summary>
    private void Prune(ScoredTree tree, int index, ClassTables tables, Span<double> sums)
    {
        SiteBlock block = blocks![index];
        if (workspace.Kernel is null || workspace.Stack.Length < block.Length * (tree.Depth + 1))
            workspace = (BlockKernel.For(LaneMath.Widest), new AlignedFloats(block.Length * (tree.Depth + 1)));
        BlockKernel kernel = workspace.Kernel;
        float* free = workspace.Stack.Pointer;
        var space = new byte[block.CodeLength];
        void FromTip(byte[]? row, double length, float* result)
        {
            fixed (
                byte* codes = row is null
                    ? Encode(index, null, space)
                    : keptCodes[index]?[row] ?? Encode(index, row, space)
            )
                kernel.FromTip(block, tables, codes, length, result);
        }

        foreach (ScoredTree.Step step in tree.Steps)
        {
            context.Cancellation.ThrowIfCancellationRequested();
            free -= step.IsTip ? 0 : 2 * block.Length;
            if (step.IsTip)
                FromTip(step.Row, step.Length, free);
            else
                kernel.Propagate(block, tables, free, free + block.Length, step.Length, free);
            free += block.Length;
        }
        FromTip(tree.AnchorRow, 0, free);
        double* bySite = stackalloc double[block.Weights.Length];
        kernel.AtNode(block, tables, free - block.Length, free, free, bySite);
        for (int site = 0; site < sums.Length; site++)
            sums[site] += bySite[site];
    }
}
