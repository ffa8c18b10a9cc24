using Sbix.Drawing;
using Sbix.Runtime;
using Sbix.Trees;
using static System.FormattableString;

namespace Sbix;

// The part that works on finished trees.
public static partial class Phylogeny
{
    /// <summary>The tree with a two-way root. Support stays on its edges.</summary>
    /// <exception cref="InputException">The tree has no such place.</exception>
    public static Tree Root(Tree tree, RootPlace place, RunContext? context = null) =>
        place.Apply(tree, context ?? RunContext.Silent);

    /// <summary>The tree of some of the taxa. Path lengths, the root and support stay right.</summary>
    /// <exception cref="InputException">The tree lacks one of the names, or no taxon would be left.</exception>
    public static Tree Prune(
        Tree tree,
        IEnumerable<string> names,
        PruneMode mode = PruneMode.Keep,
        RunContext? context = null
    ) => Pruning.ByNames(tree, names, mode, context ?? RunContext.Silent);

    /// <summary>
    /// How the splits of <paramref name="tree"/> differ from those of <paramref name="reference"/>. Roots are ignored.
    /// </summary>
    /// <exception cref="InputException">The trees have different leaves.</exception>
    public static SplitDifference Compare(Tree reference, Tree tree) =>
        TreeComparison.Compare(reference, tree, tree.Source);

    /// <summary>
    /// The tree with its support among <paramref name="replicates"/>, in per cent. Only a few of those are held at a
    /// time.
    /// </summary>
    public static Tree Support(
        Tree tree,
        IEnumerable<Tree> replicates,
        SupportMeasure measure = default,
        RunContext? context = null
    )
    {
        context ??= new RunContext();
        var counter = new SupportCounter(tree, measure);
        foreach (Tree[] batch in replicates.Chunk(4 * context.Threads))
            context.For(batch.Length, (index, _) => counter.Add(batch[index], batch[index].Source));
        context.Note(Invariant($"{measure} support; replicates: {counter.ReplicateCount}"));
        return counter.Labelled();
    }

    /// <summary>The majority-rule consensus, with the frequency of each split as its support.</summary>
    public static Tree Consensus(IEnumerable<Tree> trees, RunContext? context = null)
    {
        var majority = new MajorityConsensus();
        foreach (Tree tree in trees)
            majority.Add(tree, tree.Source);
        if (majority.TreeCount == 0)
            throw new ArgumentException("A consensus needs at least one tree.", nameof(trees));
        context?.Note(Invariant($"Majority-rule consensus; trees: {majority.TreeCount}"));
        return majority.Build();
    }

    /// <summary>Writes a figure of the tree, or a page to explore it.</summary>
    /// <exception cref="InputException">
    /// The metadata does not suit the tree, no font is installed, or a PNG would be too large.
    /// </exception>
    /// <exception cref="FormatException">A template, a colour or a threshold of the options is faulty.</exception>
    public static void Draw(Stream output, Tree tree, FigureOptions? options = null, RunContext? context = null)
    {
        options ??= new FigureOptions();
        context ??= RunContext.Silent;
        var annotation = Annotation.Of(tree, options, context);
        if (options.Format != FigureFormat.Html)
        {
            FigureWriter.Write(
                output,
                TreeFigure.Draw(annotation, options, context),
                options.Format,
                tree.Source,
                context
            );
            return;
        }
        HtmlReport.Write(
            output,
            new ReportContent
            {
                Title = Path.GetFileName(tree.Source),
                Annotation = annotation,
                SupportKind = SupportKind.Unstated,
                Warnings = options.Warnings,

                Layout = options.Layout,
                KeepsOrder = options.KeepsOrder,
            }
        );
    }

    /// <summary>
    /// The tree and the same annotation as files for iTOL, each with its name. Layout and sizes are left to iTOL.
    /// </summary>
    /// <exception cref="InputException">The metadata does not suit the tree.</exception>
    /// <exception cref="FormatException">A template, a colour or a threshold of the options is faulty.</exception>
    public static IReadOnlyList<(string Name, string Text)> ForItol(
        Tree tree,
        FigureOptions options,
        RunContext? context = null
    )
    {
        context ??= RunContext.Silent;
        return [.. new ItolFiles(Annotation.Of(tree, options, context), context).All()];
    }
}
