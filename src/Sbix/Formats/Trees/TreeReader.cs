using Sbix.Runtime;
using Sbix.Trees;

namespace Sbix.Formats;

/// <summary>Reads trees from Newick and NEXUS files.</summary>
internal static class TreeReader
{
    /// <summary>Yields each tree as it is read; there is at least one. Leaves have unique names.</summary>
    public static IEnumerable<Tree> Read(InputFile file, RunContext context, int most = int.MaxValue)
    {
        using var input = new OpenedInput(file, context);
        foreach (Tree tree in Read(input.ReadLines(null), most))
            yield return tree;
        input.RequireIntact();
    }

    public static IEnumerable<Tree> Read(LineReader lines, int most = int.MaxValue)
    {
        int found = 0;
        IEnumerable<Tree> trees = NexusReader.IsAhead(lines)
            ? NexusTreesReader.Read(lines)
            : ReadNewick(new Scanner(lines));
        foreach (Tree tree in trees.Take(most))
        {
            lines.Context.Cancellation.ThrowIfCancellationRequested();
            found++;
            yield return tree.From(
                found == 1 ? lines.Source : FormattableString.Invariant($"{lines.Source}: tree {found}")
            );
        }
        if (found == 0)
            throw new InputException(
                lines.Source,
                "holds no tree; give a Newick file, or a NEXUS file with a TREES block"
            );
    }

    /// <summary>The first tree, with a warning if there are more.</summary>
    public static Tree ReadOne(InputFile file, RunContext context)
    {
        Tree[] trees = [.. Read(file, context, most: 2)];
        if (trees.Length > 1)
            context.Warn($"{file.Name}: holds more than one tree; only the first is used");
        return trees[0];
    }

    private static IEnumerable<Tree> ReadNewick(Scanner scanner)
    {
        double? weight = null;
        for (int symbol; (symbol = TreeWeight.SkipSpace(scanner, ref weight)) != Scanner.End; weight = null)
        {
            // PHYLIP's tree files may start with the number of trees.
            if (symbol == '#' || Words.IsDigits(Words.Trim(scanner.RestOfLine)))
                scanner.Advance(scanner.RestOfLine.Length);
            else if (symbol == ';')
                scanner.Advance(1);
            else
                yield return NewickParser.Read(scanner, weight: weight);
        }
    }
}
