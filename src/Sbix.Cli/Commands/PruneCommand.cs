using System.CommandLine;
using Sbix.Runtime;
using Sbix.Trees;

namespace Sbix.Cli.Commands;

internal sealed class PruneCommand : SbixCommand
{
    private readonly Argument<string> trees;
    private readonly Option<string> keep;
    private readonly Option<string> drop;
    private readonly Option<string> clade;
    private readonly TreeOutputFlags output;

    public PruneCommand()
        : base(
            "prune",
            "Cuts a tree down to some of its taxa. Path lengths, the root and support stay right.",
            "sbix prune genes.nwk --keep names.txt -o small.nwk"
        )
    {
        trees = AddArgument("TREE", "A Newick or NEXUS file; every tree in it is pruned.");
        keep = AddOption("--keep", "FILE", "Keep these taxa; the file has a name on each line.");
        drop = AddOption("--drop", "FILE", "Keep all but these.");
        clade = AddOption("--clade", "A,B", "Keep the smallest clade that has these taxa, as the tree is rooted.");
        output = new TreeOutputFlags(this);
    }

    protected override void Run(Flags flags, Session session)
    {
        if (Array.FindAll([keep, drop, clade], flags.IsSet) is not [var given])
            throw new UsageException("give one of --keep FILE, --drop FILE and --clade A,B");
        output.Check(flags, session);
        string text = flags.Text(given)!;
        PruneMode mode =
            given == keep ? PruneMode.Keep
            : given == drop ? PruneMode.Drop
            : PruneMode.Clade;
        IReadOnlyList<string>? listed =
            given == clade ? null : Phylogeny.ReadNames(session.Input(text), session.Context);

        Tree[] all = [.. TreeFiles.Read([flags.Text(trees)], session)];

        // Gene trees differ in their taxa, so a listed name need only be in one of them.
        HashSet<string> inAny = all.Length > 1 ? [.. all.SelectMany(tree => tree.LeafNames())] : [];
        IEnumerable<string> NamesFor(Tree tree) =>
            listed?.Except(inAny.Except(tree.LeafNames())) ?? NameList.Split(text, tree.LeafNames());

        // All are pruned before any is written, so that a bad tree leaves no partial output.
        Tree[] pruned = Array.ConvertAll(all, tree => Phylogeny.Prune(tree, NamesFor(tree), mode, session.Context));
        output.WarnOfLostWeights(pruned, flags.Text(trees), flags, session);
        output.Write(pruned, flags, session);
    }
}
