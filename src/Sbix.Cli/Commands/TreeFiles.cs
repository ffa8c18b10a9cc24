using Sbix.Formats;
using Sbix.Trees;

namespace Sbix.Cli.Commands;

internal static class TreeFiles
{
    /// <summary>Every tree of some files, as it is read.</summary>
    public static IEnumerable<Tree> Read(IEnumerable<string> paths, Session session)
    {
        InputFile[] files = [.. paths.Select(session.Input)];
        return files.SelectMany(file => Phylogeny.ReadTrees(file, session.Context));
    }

    public static Tree ReadOne(string path, Session session) =>
        Phylogeny.ReadTree(session.Input(path), session.Context);
}
