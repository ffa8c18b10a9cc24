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

    public CompareCommand()
        : base("compare", "Counts the splits by which trees differ from a reference, ignoring roots.", "sbix compare true.nwk inferred.nwk")
    {
        reference = AddArgument("REFERENCE", "The tree to compare with.");
        trees = Added(
            new Argument<string[]>("TREES") { Description = "Files of trees; each tree gives a row.", Arity = ArgumentArity.OneOrMore });
    }

    protected override void Run(Flags flags, Session session)
    {
        Tree expected = TreeFiles.ReadOne(flags.Text(reference), session);
        var table = new StringBuilder("missed\textra\trf\tnormalized\n");
        foreach (Tree tree in TreeFiles.Read(flags.Texts(trees), session))
        {
            SplitDifference difference = Phylogeny.Compare(expected, tree);
            table.Append(Invariant($"{difference.Missed}\t{difference.Extra}\t{difference.Rf}\t{difference.Normalized:0.########}\n"));
        }
        session.WriteResult(stream => stream.Write(Encoding.UTF8.GetBytes(table.ToString())));
    }
}
