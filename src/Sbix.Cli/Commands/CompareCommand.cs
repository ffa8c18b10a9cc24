using System.CommandLine;
using System.Text;
using Sbix.Formats;
using Sbix.Trees;
using static System.FormattableString;

namespace Sbix.Cli.Commands;

internal sealed class CompareCommand : SbixCommand
{
    private readonly Argument<string> reference;
    private readonly Argument<string[]> trees;
    private readonly Option<bool> names;

    public CompareCommand()
        : base(
            "compare",
            "Counts the splits by which trees differ from a reference, ignoring roots.",
            "sbix compare true.nwk inferred.nwk"
        )
    {
        reference = AddArgument("REFERENCE", "The tree to compare with.");
        trees = Added(
            new Argument<string[]>("TREES")
            {
                Description = "Files of trees; each tree gives a row.",
                Arity = ArgumentArity.OneOrMore,
            }
        );
        names = AddSwitch("--names", "Add two columns at the end: the file of each tree, and its number in that file.");
    }

    protected override void Run(Flags flags, Session session)
    {
        Tree expected = TreeFiles.ReadOne(flags.Text(reference), session);
        InputFile[] files = [.. flags.Texts(trees).Select(session.Input)];
        bool isNamed = flags.IsSet(names);
        var table = new StringBuilder($"missed\textra\trf\tnormalized{(isNamed ? "\tfile\ttree" : "")}\n");
        foreach (InputFile file in files)
        {
            foreach (var (index, tree) in Phylogeny.ReadTrees(file, session.Context).Index())
            {
                SplitDifference difference = Phylogeny.Compare(expected, tree);
                table.Append(Invariant($"{difference.Missed}\t{difference.Extra}\t{difference.Rf}\t"));
                table.Append(Invariant($"{difference.Normalized:0.########}"));
                table.Append(isNamed ? Invariant($"\t{Cell(file.Path)}\t{index + 1}\n") : "\n");
            }
        }
        session.WriteResult(stream => stream.Write(Encoding.UTF8.GetBytes(table.ToString())));
    }

    /// <summary>A path stays one cell, is no formula to a spreadsheet, and can be opened as it is read back.</summary>
    private static string Cell(string path)
    {
        path = path != "-" && path.TrimStart() is ['=' or '+' or '-' or '@', ..] ? "./" + path : path;
        return path.AsSpan().ContainsAny("\t\r\n\"")
            ? $"\"{path.Replace("\"", "\"\"", StringComparison.Ordinal)}\""
            : path;
    }
}
