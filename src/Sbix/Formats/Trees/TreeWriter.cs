using Sbix.Trees;

namespace Sbix.Formats;

/// <summary>How trees are written.</summary>
public enum TreeFormat
{
    /// <summary>Newick, one tree a line.</summary>
    Newick,

    /// <summary>NEXUS, with a translation table.</summary>
    Nexus,
}

/// <summary>Writes trees as Newick, one a line, or as NEXUS.</summary>
internal static class TreeWriter
{
    // Beyond Newick's own punctuation, this has what readers with a NEXUS tokenizer split names at.
    private const string NewickPunctuation = "()[]{},;:='\"\\";
    private const string NexusPunctuation = NewickPunctuation + "/*`+-<>";

    public static void Write(Stream stream, IEnumerable<Tree> trees, TreeFormat format)
    {
        var text = new TextBuffer(stream);
        if (format == TreeFormat.Nexus)
        {
            WriteNexus(text, [.. trees]);
        }
        else
        {
            foreach (Tree tree in trees)
                WriteNewick(text, tree).Append('\n').Flush();
        }
        text.Flush();
    }

    /// <summary>Appends one tree with its semicolon. <paramref name="keys"/> replaces leaf names.</summary>
    public static TextBuffer WriteNewick(TextBuffer text, Tree tree, Dictionary<string, string>? keys = null) =>
        WriteNewick(text, tree, node =>
            WriteNode(
                text,
                keys is not null && tree.IsLeaf(node) ? keys[tree.Label(node) ?? ""] : tree.Label(node),
                tree.Length(node)
            )
        );

    /// <summary>The same, where <paramref name="writeNode"/> appends a node's label and length.</summary>
    public static TextBuffer WriteNewick(TextBuffer text, Tree tree, Action<int> writeNode)
    {
        for (int node = 0; node < tree.NodeCount; node++)
        {
            if (node > 0 && tree.Parent(node) != node - 1)
                text.Append(',');
            if (!tree.IsLeaf(node))
            {
                text.Append('(');
                continue;
            }
            writeNode(node);
            for (
                int above = tree.Parent(node);
                above >= 0 && tree.SubtreeEnd(above) == node + 1;
                above = tree.Parent(above)
            )
            {
                text.Append(')');
                writeNode(above);
            }
        }
        return text.Append(';');
    }

    private static void WriteNode(TextBuffer text, string? label, double? length)
    {
        if (label is not null)
            text.Append(Quoted(label, NewickPunctuation));
        if (length is { } value)
            text.Append(':').AppendNumber(value);
    }

    private static string Quoted(string name, string punctuation)
    {
        foreach (char symbol in name)
        {
            if (
                !char.IsAsciiLetterOrDigit(symbol)
                && (symbol <= ' ' || char.IsWhiteSpace(symbol) || punctuation.Contains(symbol))
            )
                return $"'{name.Replace("'", "''", StringComparison.Ordinal)}'";
        }
        return name;
    }

    /// <summary>
    /// Leaves are written as numbers with a translation table, or readers would take names like 7 for positions.
    /// </summary>
    private static void WriteNexus(TextBuffer text, Tree[] trees)
    {
        string[] names = [.. trees.SelectMany(tree => tree.LeafNames()).Distinct()];
        Dictionary<string, string> keys = names
            .Index()
            .ToDictionary(taxon => taxon.Item, taxon => $"{taxon.Index + 1}");
        text.Append($"#NEXUS\n\nBEGIN TAXA;\n\tDIMENSIONS NTAX={names.Length};\n\tTAXLABELS\n");
        foreach (string name in names)
            text.Append($"\t\t{Quoted(name, NexusPunctuation)}\n");
        text.Append("\t;\nEND;\n\nBEGIN TREES;\n\tTRANSLATE\n");
        foreach (string name in names)
            text.Append($"\t\t{keys[name]} {Quoted(name, NexusPunctuation)}{(name == names[^1] ? "" : ",")}\n");
        text.Append("\t;\n");
        foreach (var (index, tree) in trees.Index())
        {
            text.Append($"\tTREE tree{index + 1} = [&{(tree.Children(0).Count() == 2 ? 'R' : 'U')}] ");
            if (tree.Weight != 1)
                text.Append("[&W ").AppendNumber(tree.Weight).Append("] ");
            WriteNewick(text, tree, keys).Append('\n');
        }
        text.Append("END;\n");
    }
}
