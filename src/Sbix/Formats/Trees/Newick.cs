using System.Text;
using Sbix.Runtime;
using Sbix.Trees;

namespace Sbix.Formats;

/// <summary>Trees as Newick text.</summary>
public static class Newick
{
    /// <summary>
    /// The tree on one line that ends in a semicolon. Names are quoted where needed; lengths have 7 significant digits.
    /// </summary>
    public static string Write(Tree tree)
    {
        ArgumentNullException.ThrowIfNull(tree);
        using var bytes = new MemoryStream();
        var text = new TextBuffer(bytes);
        TreeWriter.WriteNewick(text, tree);
        text.Flush();
        return Encoding.UTF8.GetString(bytes.GetBuffer(), 0, (int)bytes.Length);
    }

    /// <summary>
    /// Reads one tree. Underscores stay underscores, and support in a comment becomes the label of its node.
    /// </summary>
    /// <exception cref="InputException">The text is not exactly one tree with uniquely named leaves.</exception>
    public static Tree Parse(string text)
    {
        using var bytes = new MemoryStream(Encoding.UTF8.GetBytes(text));
        var scanner = new Scanner(new LineReader(bytes, "Newick text", RunContext.Silent));
        Tree tree = NewickParser.Read(scanner);
        return scanner.SkipSpace() == Scanner.End
            ? tree
            : throw scanner.Error("more text follows the tree; give one tree at a time");
    }
}
