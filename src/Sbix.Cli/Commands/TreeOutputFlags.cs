using System.CommandLine;
using Sbix.Formats;
using Sbix.Trees;

namespace Sbix.Cli.Commands;

/// <summary>The flags of a command whose result is trees.</summary>
internal sealed class TreeOutputFlags(SbixCommand command)
{
    private readonly Option<string> format = command.AddOption(
        "--output-format",
        "FORMAT",
        "newick or nexus. [default: newick]"
    );

    /// <summary>
    /// Throws if the flags cannot be used, and warns of a misleading file name; for calling before a long run.
    /// </summary>
    public void Check(Flags flags, Session session)
    {
        if (flags.Choice<TreeFormat>(format) is null)
            session.WarnIfNamedLike(
                "Newick",
                "use --output-format nexus, or 'sbix draw' for a picture",
                ".nex",
                ".nexus",
                ".nxs",
                ".svg",
                ".html",
                ".pdf",
                ".png"
            );
    }

    public TreeFormat FormatOf(Flags flags) => flags.Choice<TreeFormat>(format) ?? TreeFormat.Newick;

    public void Write(IEnumerable<Tree> trees, Flags flags, Session session)
    {
        TreeFormat chosen = FormatOf(flags);
        session.WriteResult(stream => Phylogeny.WriteTrees(stream, trees, chosen));
    }

    public void WarnOfLostWeights(Tree[] trees, string source, Flags flags, Session session)
    {
        if (FormatOf(flags) == TreeFormat.Newick && Array.Exists(trees, tree => tree.Weight != trees[0].Weight))
            session.Warn(
                $"{source}: the trees have weights, which Newick does not hold; --output-format nexus keeps them"
            );
    }
}
