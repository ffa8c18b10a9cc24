using Sbix.Distances.Kinds;
using Sbix.Runtime;
using Sbix.Trees;

namespace Sbix.Formats;

/// <summary>Reads the trees of one or more files as the gene trees of one set of species.</summary>
internal static class GeneTreeReader
{
    public static Resemblance Recognise(FileHead head)
    {
        if (head.Opening.FindMark(NexusReader.IsFirstLine) is { } mark)
            return Resemblance.SureAt(head.Options.Kind == DataKind.Trees || HasOnlyTrees(head.Lines) ? mark : null);
        bool isStated = head.Options.Kind == DataKind.Trees;
        return Resemblance.SureAt(head.Opening.FirstDataIf(line => IsNewick(line) || (isStated && line[0] != '>')));
    }

    /// <summary>
    /// A tree may follow a comment, and may go on over many lines. A table's first cell may be in brackets too.
    /// </summary>
    private static bool IsNewick(ReadOnlySpan<byte> firstLine) =>
        firstLine switch
        {
            [(byte)'(', (byte)'(', ..] or [(byte)'[', (byte)'&', ..] or [(byte)'(', .., (byte)';'] => true,
            [(byte)'[', .., (byte)';'] => firstLine.Contains((byte)'('),
            [(byte)'(', ..] => firstLine.Count((byte)'(') > firstLine.Count((byte)')'),
            _ => false,
        };

    /// <summary>Whether a NEXUS file has a block of trees before any block of data.</summary>
    private static bool HasOnlyTrees(LineReader lines)
    {
        using LineReader.Bookmark start = lines.LookAhead();
        while (lines.NextFilled(out ReadOnlySpan<byte> line))
        {
            for (bool isBlockName = false; Words.Take(ref line) is { IsEmpty: false } word; )
            {
                string name = isBlockName ? lines.Decode(word).Split(';')[0].ToUpperInvariant() : "";
                if (name is "TREES" or "DATA" or "CHARACTERS" or "DISTANCES" or "UNALIGNED")
                    return name == "TREES" && !HasDataBlock(lines);
                isBlockName = word.Length >= 5 && Words.StartsWithIgnoringCase(word[^5..], "begin"u8);
            }
        }
        return false;
    }

    public static Dataset Read(InputSet set)
    {
        var names = new TaxonNames(set.Name);
        List<GeneTree> genes = [];
        bool hasWeights = false;
        Tree? first = null;
        int TaxonOf(string name) => names.IndexOf(name) is >= 0 and var known ? known : names.Add(name, 1);
        IEnumerable<GeneTree> GenesOf(RecognisedFile file)
        {
            foreach (Tree tree in TreeReader.Read(file.Lines))
            {
                hasWeights |= tree.Weight != 1;
                first ??= tree;
                yield return new GeneTree(tree, TaxonOf);
            }
        }

        for (int index = 0; index < set.Files.Count; index++)
            genes.AddRange(set.Read(index, file => file.Format.Kind == DataKind.Trees, file => GenesOf(file).ToList()));
        if (genes.Count == 1 && set.Options.Kind != DataKind.Trees)
            return set.Options.TakesOneTree
                ? new SingleTree(first!, set.Name)
                : throw new InputException(
                    set.Name,
                    "holds a tree; give several gene trees, or state the kind",
                    Remedy.StateKind
                );
        if (hasWeights)
            set.Context.Warn($"{set.Name}: the weights of the trees are not applied; each gene counts once");
        return new GeneTreeSet(set.Name, names.Complete(), genes);
    }

    /// <summary>Data seldom follow the trees, so only the start of a long file is searched.</summary>
    private static bool HasDataBlock(LineReader lines)
    {
        for (int bytes = 0; bytes < 1 << 20 && lines.NextFilled(out ReadOnlySpan<byte> line); bytes += line.Length)
        {
            if (Words.StartsWithIgnoringCase(Words.TrimStart(line), "matrix"u8))
                return true;
        }
        return false;
    }
}
